import type { Plan } from '../scenario/plan.js';
import { batchWarning } from './batching.js';
import { distortionWarning } from './fidelity.js';
import type { Result } from './result.js';
import { precisionWarning } from './stopping.js';

/** What was on the lab during a run without being in its scenario. */
export interface Intrusions {
  readonly standing: number;
  readonly faults: number;
}

/** What a reader should know before quoting a result. */
export function warningsFor(
  plan: Plan,
  result: Omit<Result, 'warnings' | 'wallMs'>,
  { standing, faults }: Intrusions,
): string[] {
  const { fidelity, counts, failures, lost, blocking, restoration } = result;
  return [
    fidelity?.verdict === 'distorted' && distortionWarning(fidelity),
    batchWarning(plan),
    precisionWarning(plan, blocking.total),
    counts.failed > 0 &&
      `${counts.failed} of ${counts.offered} requests failed (${Object.keys(failures).join(', ')}). Blocking does not include them.`,
    ...Object.entries(lost).map(
      ([reason, count]) => `${count} of the established lightpaths failed later (${reason}).`,
    ),
    restoration !== undefined &&
      restoration.failed > 0 &&
      `${restoration.failed} of ${restoration.disrupted} restorations failed (${Object.keys(restoration.failures).join(', ')}). Restoration blocking does not include them.`,
    faults > 0 &&
      `Faults that are not in the scenario (${faults}) affected the run, so its scenario alone does not repeat it.`,
    standing > 0 &&
      `Lightpaths from before the run (${standing}) held labels during it, so its scenario alone does not repeat it.`,
  ].filter((warning) => typeof warning === 'string');
}
