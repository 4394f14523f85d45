import { createLab, withLab } from '../lab/create-lab.js';
import type { Plan } from '../scenario/plan.js';
import { Experiment } from './experiment.js';
import type { Result } from './result.js';

export interface RunOptions {
  /** Keep a record of every counted request. */
  readonly records?: boolean;
  readonly signal?: AbortSignal;
  /** Gets the experiment before it runs, to read its progress. */
  readonly watch?: (experiment: Experiment) => void;
}

/** Runs a plan on a lab of its own. */
export function runPlan(plan: Plan, { records, signal, watch }: RunOptions = {}): Promise<Result> {
  return withLab(createLab(plan), (lab) => {
    const experiment = new Experiment(lab, plan, { records });
    watch?.(experiment);
    return experiment.run(signal);
  });
}
