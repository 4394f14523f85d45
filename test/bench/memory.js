import { peakMb, withProcessLab } from './process-lab.js';

export async function memory() {
  const rows = {};
  for (const [topology, arrivalsPerSecond, requests] of [
    ['paneuro27', 500, 15_000],
    ['mesh:200', 20, 400],
  ]) {
    const traffic = { arrivalsPerSecond, holdingMs: 500, requests };
    const freeBytes = process.availableMemory();
    rows[`${topology}, ${arrivalsPerSecond} requests/s`] = await withProcessLab(
      { topology, traffic },
      async (lab, run) => {
        const { counts } = await run({}, false);
        const nodes = lab.nodes();
        return {
          failed: counts.failed,
          'largest node, MB': Math.max(...nodes.map(({ pid }) => peakMb(pid))),
          "the machine's MB for each": Math.round(
            (freeBytes - process.availableMemory()) / 2 ** 20 / nodes.length,
          ),
        };
      },
    );
  }
  return rows;
}
