import { measureSimulation } from './simulation.js';

/** Ten times the requests should take ten times the time, and no more memory. */
export function longRuns() {
  const [short, long] = [1e6, 1e7].map((requests) =>
    measureSimulation({ topology: 'nsfnet', traffic: { erlangs: 200, holdingMs: 60_000, requests } }),
  );
  const row = (key) => ({
    '1 million': Number(short[key].toFixed(1)),
    '10 million': Number(long[key].toFixed(1)),
    ratio: Number((long[key] / short[key]).toFixed(2)),
  });
  return { 'CPU seconds': row('cpuSeconds'), 'peak MB': row('peakMb') };
}
