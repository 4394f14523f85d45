import { setTimeout as sleep } from 'node:timers/promises';
import { withRelayRing } from './baselines/relay-ring.js';
import { withProcessLab } from './process-lab.js';
import { compared, medians } from './rounds.js';

const FRAMES_PER_RELAY = 100;

/** Requests come faster than the nodes can serve them. Every one must end, and the audit be clean. */
export async function saturation() {
  const scenario = {
    topology: 'ring:27',
    scheme: 'rsvp-rd',
    network: { channels: 320, linkDelayMs: 0 },
    timers: { setupTimeoutMs: 600_000, helloMs: 60_000 },
    traffic: { arrivalsPerSecond: 30_000, holdingMs: 1, requests: 30_000, warmup: 0 },
  };
  const ours = () =>
    withProcessLab(scenario, async (_, run) => {
      await run({}, false);
      const { messages, counts, wallMs } = await run({}, false);
      if (counts.failed > 0) throw new Error(`${counts.failed} requests failed`);
      return (1000 * Object.values(messages).reduce((sum, { count }) => sum + count, 0)) / wallMs;
    });
  const relay = () =>
    withRelayRing(27, 0, async (ask) => {
      const count = async () => [
        (await ask(() => ({}))).reduce((sum, { relayed }) => sum + relayed, 0),
        performance.now(),
      ];
      await ask(() => ({ circulate: FRAMES_PER_RELAY }));
      await sleep(5000);
      const [before, startMs] = await count();
      await sleep(5000);
      const [after, endMs] = await count();
      return (1000 * (after - before)) / (endMs - startMs);
    });
  return { 'messages a second': compared(await medians({ ours, relay })) };
}
