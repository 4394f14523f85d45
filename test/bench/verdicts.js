import { run as runAlone } from '../../dist/controller/index.js';
import { withProcessLab } from './process-lab.js';
import { rounded } from './rounds.js';

const RATES = [50, 75, 100, 150, 200, 300, 400, 600, 1000, 3000];
const SECONDS = 8;
const LAB = { topology: 'nsfnet', network: { channels: 80 } };

/** Whether the verdict can be trusted: ten runs of rising rate on one lab, each beside the same requests in virtual time. */
export function verdicts() {
  const shown = ({ mean, low, high }) => `${rounded(mean)} [${rounded(low)}, ${rounded(high)}]`;
  return withProcessLab(LAB, async (_, run) => {
    const rows = {};
    for (const arrivalsPerSecond of RATES) {
      const traffic = { arrivalsPerSecond, holdingMs: 100, requests: SECONDS * arrivalsPerSecond };
      const { fidelity, blocking } = await run({ traffic }, false);
      const virtual = (await runAlone({ ...LAB, mode: 'simulate', traffic })).blocking.backward;
      rows[`${arrivalsPerSecond} requests/s`] = {
        verdict: fidelity.verdict,
        'overhead, %': rounded(100 * fidelity.overhead),
        'out of order, %': rounded(100 * fidelity.reordered),
        backward: shown(blocking.backward),
        'in simulate': shown(virtual),
        'within that': blocking.backward.mean >= virtual.low && blocking.backward.mean <= virtual.high,
      };
    }
    return rows;
  });
}
