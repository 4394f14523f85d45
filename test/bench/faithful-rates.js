import { withProcessLab } from './process-lab.js';

const RATES = [10, 20, 50, 100, 200, 300, 500, 700, 1000, 1500, 2000, 3000, 5000];
const SECONDS = 4;

/** The highest rate, climbing, at which two runs of three are faithful at dilation 1. */
export async function faithfulRates() {
  const rows = {};
  for (const topology of ['ring9', 'nsfnet', 'paneuro27', 'germany50', 'coronet-conus']) {
    rows[topology] = await withProcessLab({ topology, network: { channels: 80 } }, async (lab, run) => {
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
      const { nodes, links } = lab.network;
      const meanLinkMs = links.reduce((sum, { delayMs }) => sum + delayMs, 0) / links.length;
      return {
        nodes: nodes.length,
        'mean link, ms': Number(meanLinkMs.toFixed(1)),
        'requests a second': highest,
      };
    });
  }
  return rows;
}
