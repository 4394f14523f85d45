import { fork } from 'node:child_process';
import { once } from 'node:events';

/** Starts a ring of bare relays for `work`, which gets a way to send each an order and have all their answers. */
export async function withRelayRing(size, delayMs, work) {
  const relays = Array.from({ length: size }, () => fork(new URL('relay.js', import.meta.url)));
  const answers = () => Promise.all(relays.map(async (relay) => (await once(relay, 'message'))[0]));
  const ask = (orderFor) => {
    for (const [index, relay] of relays.entries()) relay.send(orderFor(index));
    return answers();
  };
  try {
    const ports = await answers();
    await ask((index) => ({ port: ports[(index + 1) % size], delayMs }));
    return await work(ask);
  } finally {
    await Promise.all(relays.map((relay) => relay.kill('SIGKILL') && once(relay, 'exit')));
  }
}
