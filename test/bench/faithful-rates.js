import { withProcessLab } from './process-lab.js';

const RATES = [10, 20, 50, 100, 200, 400, 800, 1600, 3200];
const SECONDS = 4;

/** The highest rate, climbing, at which two runs of three are faithful at dilation 1. */
export async function faithfulRates() {
  const rows = {};
  for (const topology of ['mesh:9', 'mesh:27', 'mesh:50', 'mesh:100', 'mesh:200']) {
    rows[topology] = await withProcessLab({ topology, network: { linkDelayMs: 2.5 } }, async (_, run) => {
      const isFaithful = async (arrivalsPerSecond, seed) => {
        const traffic = {
          arrivalsPerSecond,
          holdingMs: 100,
          requests: SECONDS * arrivalsPerSecond,
          warmup: arrivalsPerSecond,
        };
        return (await run({ traffic, seed }, false)).fidelity.verdict === 'faithful';
      };
      let highest = 0;
      for (const rate of RATES) {
        const [first, second] = [await isFaithful(rate, 1), await isFaithful(rate, 2)];
        if (!(first === second ? first : await isFaithful(rate, 3))) break;
        highest = rate;
      }
      return { 'requests a second': highest };
    });
  }
  return rows;
}
