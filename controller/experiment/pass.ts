/** A pass is one replication or one restoration trial. Each starts from an empty network, so any lab can run it. */
import type { Request } from '../../proto/commands.js';
import type { Lab } from '../lab/lab.js';
import type { Plan } from '../scenario/plan.js';
import { Replication } from './replication.js';
import type { Tally } from './tally.js';
import { runTrial } from './trial.js';

/** Trials draw on random streams of their own, whatever the number of replications. */
export const FIRST_TRIAL = 2 ** 31;

export interface PassOptions {
  /** Keep a record of every counted request. */
  readonly records?: boolean;
  /** Lightpaths that are up on the lab and must stay. The nodes then keep their settings and are not started afresh. */
  readonly standing?: number;
  /** Called as each pass begins. What it returns is called at the end. */
  readonly follow?: (lab: Lab) => () => void;
  /** Told of each request, warm-up included, just before its source is. */
  readonly handing?: (request: Request) => void;
}

export interface PassParts extends PassOptions {
  readonly lab: Lab;
  readonly plan: Plan;
  /** A replication's, from 0, or a trial's, from `FIRST_TRIAL`. */
  readonly index: number;
  readonly tally: Tally;
}

export async function runPass(parts: PassParts, dilation: number, signal?: AbortSignal): Promise<void> {
  const { lab, plan, index, tally, standing, follow } = parts;
  if (!standing) await lab.configure({ ...plan.settings, replication: index }, dilation);
  const ended = follow?.(lab);
  const work = index < FIRST_TRIAL ? new Replication(parts).run(signal) : runTrial(parts, signal);
  tally.audits.push(await work.finally(ended));
  tally.pceDown = lab.pce()?.status === 'down';
}
