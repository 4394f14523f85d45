/** One process of the bare lockstep relay. It passes each frame along its route, in the windows that it is granted. */
import { once } from 'node:events';
import { WebSocket, WebSocketServer } from 'ws';

process.on('disconnect', () => process.exit());
const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
await once(server, 'listening');
process.send(server.address().port);

let queue = [];
let received = 0;
let grant;

server.on('connection', (socket) =>
  socket
    .on('error', () => undefined)
    .on('message', (text) => {
      queue.push(JSON.parse(text));
      received++;
      work();
    }),
);

async function dial(port) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}`, { perMessageDeflate: false });
  await once(socket, 'open');
  return socket.on('error', () => undefined);
}

const [{ self, controllerPort, links }] = await once(process, 'message');
const neighbours = new Map();
for (const { peer, port, delayMs } of links) neighbours.set(peer, { delayMs, socket: await dial(port) });
const controller = await dial(controllerPort);
controller.on('message', (text) => {
  grant = JSON.parse(text);
  queue.push(...grant.arrivals);
  work();
});
controller.send(JSON.stringify({ self }));

function work() {
  if (grant === undefined || received < grant.frames) return;
  const { untilMs } = grant;
  const due = queue.filter(({ atMs }) => atMs < untilMs);
  const sent = [];
  queue = queue.filter(({ atMs }) => atMs >= untilMs);
  grant = undefined;
  for (const { atMs, route, hop } of due) {
    const to = route[hop + 1];
    if (to === undefined) continue;
    const { socket, delayMs } = neighbours.get(to);
    socket.send(JSON.stringify({ atMs: atMs + delayMs, route, hop: hop + 1 }));
    sent.push([to, atMs + delayMs]);
  }
  const nextMs = queue.length > 0 ? Math.min(...queue.map(({ atMs }) => atMs)) : undefined;
  controller.send(JSON.stringify({ events: due.length, sent, nextMs }));
}
