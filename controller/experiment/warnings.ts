import type { Plan } from '../scenario/plan.js';
import { batchWarning } from './batching.js';
import { distortionWarning } from './fidelity.js';
import type { Result } from './result.js';
import { precisionWarning } from './stopping.js';

/** What happened to the lab during a run that the figures do not show. */
export interface Intrusions {
  readonly standing: number;
  readonly faults: number;
  readonly deaths: number;
  /** Links whose real latency exceeds their delay, in words. */
  readonly slowLinks: readonly string[];
  readonly pceDown: boolean;
}

/** What a reader should know before quoting a result. */
export function warningsFor(
  plan: Plan,
  result: Omit<Result, 'warnings' | 'wallMs'>,
  { standing, faults, deaths, slowLinks, pceDown }: Intrusions,
): string[] {
  const { fidelity, counts, failures, lost, blocking, restoration, counters, pcycles } = result;
  return [
    fidelity?.verdict === 'distorted' && distortionWarning(fidelity),
    batchWarning(plan),
    plan.scenario.windows !== undefined &&
      result.replications < 2 &&
      'Each replication is one sample of a window, so with one the windows have no intervals. Add replications.',
    precisionWarning(plan, blocking.total),
    counts.failed > 0 &&
      `${counts.failed} of ${counts.offered} requests failed (${Object.keys(failures).join(', ')}). Blocking does not include them.`,
    ...Object.entries(lost).map(
      ([reason, count]) => `${count} of the established lightpaths failed later (${reason}).`,
    ),
    restoration !== undefined &&
      restoration.failed > 0 &&
      `${restoration.failed} of ${restoration.disrupted} restorations failed (${Object.keys(restoration.failures).join(', ')}). Restoration blocking does not include them.`,
    slowLinks.length > 0 &&
      `Between machines, the real latency exceeds the delay of ${slowLinks.length} links, such as ${slowLinks[0]}. ` +
        'Their messages came late. Take --clock stepped, raise --dilation, or put those nodes closer together.',
    deaths > 0 &&
      `Processes went down (${deaths}). What they had counted is missing from messages and counters, and from the use of their links.`,
    pceDown && 'The PCE was down, so it gave no routes, and no p-cycles to nodes that had none.',
    Boolean(counters.pceFallbacks) &&
      `${counters.pceFallbacks} times the PCE did not answer in time, and the source took its own route.`,
    pcycles?.proof === 'time-limit' &&
      'Planning the p-cycles ran into scheme.planLimitMs, so another machine may find another plan.',
    faults > 0 &&
      `Faults that are not in the scenario (${faults}) affected the run, so its scenario alone does not repeat it.`,
    standing > 0 &&
      `Lightpaths from before the run (${standing}) held labels during it, so its scenario alone does not repeat it.`,
  ].filter((warning) => typeof warning === 'string');
}
