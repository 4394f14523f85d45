/**
 * A node process is several times slower until V8 has optimised its code, which at a gentle rate takes minutes. A long
 * run on the wall clock therefore first presses its own requests through the nodes as fast as they can take them.
 */
import type { Lab } from '../lab/lab.js';
import type { Plan } from '../scenario/plan.js';
import { pilotPlan } from './calibration.js';
import { Experiment } from './experiment.js';

const MESSAGES_FOR_EACH_NODE = 12_000;
const ROUND_REAL_MS = 3000;
const FIRST_ROUND_REQUESTS = 500;
/** A burn-in may take this share of the run's own time. A run that leaves it less than two rounds gets none. */
const SHARE_OF_RUN = 0.5;

/** The real time that a plan's burn-in may take. A script has no rate, and gets none. */
export function burnInBudgetMs({ scenario, traffic, dilation }: Plan): number {
  const runMs =
    (scenario.replications * (traffic.warmup + traffic.requests) * dilation) /
    (traffic.arrivalsPerMs ?? Number.POSITIVE_INFINITY);
  return SHARE_OF_RUN * runMs >= 2 * ROUND_REAL_MS ? SHARE_OF_RUN * runMs : 0;
}

export async function burnIn(lab: Lab, plan: Plan, budgetMs: number, signal?: AbortSignal): Promise<void> {
  const endMs = performance.now() + budgetMs - ROUND_REAL_MS;
  let messagesLeft = MESSAGES_FOR_EACH_NODE * lab.network.nodes.length;
  let requests = FIRST_ROUND_REQUESTS;
  while (messagesLeft > 0 && performance.now() < endMs) {
    const gapMs = ROUND_REAL_MS / requests;
    const round = pilotPlan(plan, 1, {
      realMs: ROUND_REAL_MS,
      mostRequests: requests,
      gapMs,
      holdingMs: 10 * gapMs,
    });
    const { messages, wallMs } = await new Experiment(lab, round).run(signal);
    messagesLeft -= Object.values(messages).reduce((sum, { count }) => sum + count, 0);
    // The rate doubles while the nodes keep up, and settles where a round takes twice its time.
    requests = Math.ceil((2 * requests * ROUND_REAL_MS) / Math.max(wallMs, ROUND_REAL_MS));
  }
}
