/** What counts as support for a claim. docs/reproduce.md gives the rules. */
import type { Interval } from '../experiment/result.js';

/**
 * Whether a measurement is consistent with an exact value. A 95% interval misses the truth one time in twenty,
 * which among many claims would be often, so the test allows twice its reach.
 */
export function consistentWith({ mean, low, high }: Interval, exact: number): boolean {
  return exact >= mean - 2 * (mean - low) && exact <= mean + 2 * (high - mean);
}
