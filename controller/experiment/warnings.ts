import type { Plan } from '../scenario/plan.js';
import { batchWarning } from './batching.js';
import { distortionWarning } from './fidelity.js';
import type { Result } from './result.js';
import { precisionWarning } from './stopping.js';

/** What a reader should know before quoting a result. `standing` counts lightpaths that were not the run's. */
export function warningsFor(
  plan: Plan,
  result: Omit<Result, 'warnings' | 'wallMs'>,
  standing: number,
): string[] {
  const { fidelity, counts, failures, blocking } = result;
  return [
    fidelity?.verdict === 'distorted' && distortionWarning(fidelity),
    batchWarning(plan),
    precisionWarning(plan, blocking.total),
    counts.failed > 0 &&
      `${counts.failed} of ${counts.offered} requests failed (${Object.keys(failures).join(', ')}). Blocking does not include them.`,
    standing > 0 &&
      `Lightpaths from before the run (${standing}) held labels during it, so its scenario alone does not repeat it.`,
  ].filter((warning) => typeof warning === 'string');
}
