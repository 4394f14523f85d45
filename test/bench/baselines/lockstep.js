/** A bare lockstep relay: JSON over `ws`, and one barrier for each window of the shortest link's delay. Idle windows are skipped. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { WebSocketServer } from 'ws';
import { adjacencies } from '../../../dist/topologies/network.js';

/**
 * Sends a frame along each trip, over a process for each node. Resolves to the events a second.
 * @param trips `{atMs, route}`, in order of time.
 */
export async function lockstepRate(network, trips) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  const nodes = network.nodes.map(() => fork(new URL('lockstep-node.js', import.meta.url)));
  try {
    const sockets = await connect(network, server, nodes);
    const beganMs = performance.now();
    const events = await relay(sockets, Math.min(...network.links.map(({ delayMs }) => delayMs)), trips);
    return (1000 * events) / (performance.now() - beganMs);
  } finally {
    await Promise.all(nodes.map((node) => node.kill('SIGKILL') && once(node, 'exit')));
    server.close();
  }
}

async function connect(network, server, nodes) {
  const ports = await Promise.all(nodes.map(async (node) => (await once(node, 'message'))[0]));
  const sockets = [];
  for (const [self, node] of nodes.entries()) {
    const links = adjacencies(network, self).map(({ neighbour: peer, link: { delayMs } }) => ({
      peer,
      delayMs,
      port: ports[peer],
    }));
    node.send({ self, links, controllerPort: server.address().port });
    const [socket] = await once(server, 'connection');
    await once(socket, 'message');
    sockets.push(socket.on('error', () => undefined));
  }
  return sockets;
}

function relay(sockets, windowMs, trips) {
  const peers = sockets.map((socket) => ({ socket, nextMs: Infinity, frames: 0, arrivals: [] }));
  let [events, awaited, nextTrip] = [0, 0, 0];
  return new Promise((resolve) => {
    const openWindow = () => {
      const fromMs = peers.reduce(
        (least, { nextMs }) => Math.min(least, nextMs),
        trips[nextTrip]?.atMs ?? Infinity,
      );
      if (fromMs === Infinity) return resolve(events);
      const untilMs = fromMs + windowMs;
      for (; trips[nextTrip]?.atMs < untilMs; nextTrip++) {
        const { atMs, route } = trips[nextTrip];
        peers[route[0]].arrivals.push({ atMs, route, hop: 0 });
      }
      for (const peer of peers) {
        if (peer.nextMs >= untilMs && peer.arrivals.length === 0) continue;
        peer.socket.send(JSON.stringify({ untilMs, frames: peer.frames, arrivals: peer.arrivals.splice(0) }));
        peer.nextMs = Infinity;
        awaited++;
      }
    };
    for (const peer of peers) {
      peer.socket.on('message', (text) => {
        const { sent, nextMs = Infinity, ...done } = JSON.parse(text);
        events += done.events;
        peer.nextMs = Math.min(peer.nextMs, nextMs);
        for (const [to, atMs] of sent) {
          peers[to].frames++;
          peers[to].nextMs = Math.min(peers[to].nextMs, atMs);
        }
        if (--awaited === 0) openWindow();
      });
    }
    openWindow();
  });
}
