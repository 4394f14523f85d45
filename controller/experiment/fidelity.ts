import type { Histogram } from '../../node/core/histogram.js';
import type { OutcomeTally } from './outcome-tally.js';
import type { Fidelity } from './result.js';
import { ratio, roundMs } from './rounding.js';

/** Above this overhead, the machine and not the model is shaping the results. */
export const MOST_OVERHEAD = 0.15;

/** Keeps the overhead finite on a network with no delay at all. */
const LEAST_MODELLED_MS = 0.001;

export function judgeFidelity(
  dilation: number,
  { setup, hostMs }: OutcomeTally,
  lateness: Histogram,
): Fidelity {
  const overhead = ratio(hostMs, Math.max(setup.sum - hostMs, setup.count * LEAST_MODELLED_MS));
  return {
    dilation,
    lateMs: { p50: roundMs(lateness.quantile(0.5)), p99: roundMs(lateness.quantile(0.99)) },
    overhead,
    addedMs: roundMs(ratio(hostMs, setup.count)),
    verdict: overhead > MOST_OVERHEAD ? 'distorted' : 'faithful',
  };
}

/** The host's delay is real time, so its share falls in proportion to the dilation. This aims at half the limit. */
export function dilationToTry({ dilation, overhead }: Fidelity): number {
  return Math.ceil((dilation * overhead) / (MOST_OVERHEAD / 2));
}

export function distortionWarning(fidelity: Fidelity): string {
  return (
    `This run is distorted: the machine added ${(100 * fidelity.overhead).toFixed(0)}% to the setup delays, ` +
    `where the limit is ${100 * MOST_OVERHEAD}%. Try --dilation ${dilationToTry(fidelity)}, or --mode simulate.`
  );
}
