/** 95% confidence intervals for shares of requests whose outcomes are not independent. docs/statistics.md has the reasons. */
import { type Bursts, SHORT_BURSTS } from './bursts.js';
import type { Interval } from './result.js';

/** One batch or one replication: so many hits among so many trials. */
export interface Sample {
  readonly hits: number;
  readonly trials: number;
}

const Z_975 = 1.959963984540054;
const T_975_BY_DEGREES: readonly number[] = [12.706205, 4.302653, 3.182446, 2.776445, 2.570582];

/** A run with no hit rules out three bursts of them (−ln 0.05). */
const BURSTS_NOT_RULED_OUT = 3;

/**
 * The spread between samples gives the number of independent trials that the run is worth, and Wilson's score
 * interval takes that number (Korn and Graubard, 1998). Unlike mean ± t·s, it stays sound for rare events.
 */
export function shareInterval(samples: readonly Sample[], bursts: Bursts = SHORT_BURSTS): Interval {
  const used = samples.filter((sample) => sample.trials > 0);
  const hits = used.reduce((sum, sample) => sum + sample.hits, 0);
  const trials = used.reduce((sum, sample) => sum + sample.trials, 0);
  const mean = trials > 0 ? hits / trials : 0;
  if (used.length < 2) return { mean, low: 0, high: 1 };

  const squares = used.reduce((sum, sample) => sum + (sample.hits - mean * sample.trials) ** 2, 0);
  const variance = (squares * used.length) / (used.length - 1) / trials ** 2;
  const worth = variance > 0 ? Math.min(trials, (mean * (1 - mean)) / variance) : trials;
  const spread = studentT975(used.length - 1) ** 2 / worth;
  const centre = (mean + spread / 2) / (1 + spread);
  const reach = Math.sqrt(spread * mean * (1 - mean) + spread ** 2 / 4) / (1 + spread);
  const unseen = -Math.expm1((-BURSTS_NOT_RULED_OUT * bursts.size) / trials);
  return {
    mean,
    low: hits === 0 ? 0 : Math.min(hits === trials ? 1 : centre - reach, 1 - unseen),
    high: hits === trials ? 1 : Math.max(hits === 0 ? 0 : centre + reach, unseen),
  };
}

/** Beyond the table, the Cornish-Fisher expansion (Abramowitz and Stegun 26.7.5) is right to four decimals. */
export function studentT975(degrees: number): number {
  const z = Z_975;
  const terms = [
    (z ** 3 + z) / 4,
    (5 * z ** 5 + 16 * z ** 3 + 3 * z) / 96,
    (3 * z ** 7 + 19 * z ** 5 + 17 * z ** 3 - 15 * z) / 384,
    (79 * z ** 9 + 776 * z ** 7 + 1482 * z ** 5 - 1920 * z ** 3 - 945 * z) / 92160,
  ];
  return (
    T_975_BY_DEGREES[degrees - 1] ??
    terms.reduce((sum, term, order) => sum + term / degrees ** (order + 1), z)
  );
}
