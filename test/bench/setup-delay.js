import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { ProcessLab } from '../../dist/controller/lab/process-lab.js';
import { Random } from '../../dist/node/core/random.js';
import { monotonicMs } from '../../dist/node/host/clock.js';
import { withRelayRing } from './baselines/relay-ring.js';
import { medianExcess, percentAbove, withProcessLab } from './process-lab.js';
import { compared, median, medians } from './rounds.js';

const TIMER_NODE = fileURLToPath(new URL('baselines/timer-node.js', import.meta.url));
const HOP_MS = 0.175;

export const PANEURO = {
  topology: 'paneuro27',
  traffic: { arrivalsPerSecond: 50, holdingMs: 500, requests: 400, warmup: 100 },
};

/** Each round starts new processes, so the figures are those of a first run. */
export async function setupDelay() {
  const percent = (scenario, makeLab) => (seed) =>
    withProcessLab({ ...scenario, seed }, async (_, run) => percentAbove(await run()), makeLab);
  const withTimers = ({ network, settings }) => new ProcessLab(network, settings, { entry: TIMER_NODE });
  const slow = { ...PANEURO, dilation: 10, traffic: { ...PANEURO.traffic, requests: 100, warmup: 25 } };
  const { dilated, ...undilated } = await medians({
    ours: percent(PANEURO),
    setTimeout: percent(PANEURO, withTimers),
    dilated: percent(slow),
  });
  return {
    '% above the round trip': compared(undilated),
    'the same at dilation 10': { ours: Number(dilated.toFixed(2)) },
  };
}

export async function shortHops() {
  const [warmup, requests] = [50, 200];
  const traffic = { arrivalsPerSecond: 20, holdingMs: 200, requests, warmup };
  const ours = (seed) =>
    withProcessLab({ topology: 'ring:9', network: { linkDelayMs: HOP_MS }, traffic, seed }, async (_, run) =>
      medianExcess(await run(), (excessMs, { labels }) => (1000 * excessMs) / (2 * labels.length)),
    );
  const relay = (seed) =>
    withRelayRing(9, HOP_MS, async (ask) => {
      const random = new Random(seed);
      const offer = async (count) => {
        let atMs = monotonicMs() + 100;
        const script = Array.from({ length: count }, () => {
          atMs += random.exponential(1000 / traffic.arrivalsPerSecond);
          return { atMs, source: random.below(9), reach: 1 + random.below(4), direction: random.below(2) };
        });
        await ask((index) => ({ requests: script.filter(({ source }) => source === index) }));
        await sleep(atMs + 100 - monotonicMs());
        return (await ask(() => ({}))).flatMap(({ trips }) => trips);
      };
      await offer(warmup);
      return 1000 * median(await offer(requests));
    });
  return { 'µs added to a hop': compared(await medians({ ours, relay })) };
}
