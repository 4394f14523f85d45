import type { Plan } from '../scenario/plan.js';

/** What is known beforehand of how blocked requests cluster. */
export interface Bursts {
  readonly size: number;
}

export const SHORT_BURSTS: Bursts = { size: 2.5 };

export function burstsOf(_plan: Plan): Bursts {
  return SHORT_BURSTS;
}
