import { CaptureFile } from '../capture/capture-file.js';
import { createLab, withLab } from '../lab/create-lab.js';
import type { Plan } from '../scenario/plan.js';
import { burnIn, burnInBudgetMs } from './burn-in.js';
import { Experiment } from './experiment.js';
import type { Result } from './result.js';

export interface RunOptions {
  /** Keep a record of every counted request. */
  readonly records?: boolean;
  /** A file that gets the signalling as RSVP-TE packets. */
  readonly pcap?: string;
  /** Worker threads for the replications in simulate mode. The result does not depend on it. Default: one for each core. */
  readonly jobs?: number;
  readonly signal?: AbortSignal;
  /** Gets the experiment before it runs, to read its progress. */
  readonly watch?: (experiment: Experiment) => void;
}

/** Runs a plan on a lab of its own. */
export async function runPlan(
  plan: Plan,
  { records, pcap, signal, watch }: RunOptions = {},
): Promise<Result> {
  const capture = pcap === undefined ? undefined : new CaptureFile(pcap, plan);
  try {
    return await withLab(createLab(plan, { traces: capture !== undefined }), async (lab) => {
      const experiment = new Experiment(lab, plan, { records, follow: capture?.follow.bind(capture) });
      watch?.(experiment);
      if (lab.clock === 'wall') await burnIn(lab, plan, burnInBudgetMs(plan), signal);
      return experiment.run(signal);
    });
  } finally {
    capture?.close();
  }
}
