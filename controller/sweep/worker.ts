import { plainDocument } from '../../topologies/input/document.js';
import type { Result } from '../experiment/result.js';
import { runPlan } from '../experiment/run-plan.js';
import { planScenario, type ResolvedScenario } from '../scenario/plan.js';

export interface WorkerTask {
  readonly scenario: ResolvedScenario;
  readonly records: boolean;
}

/** One point of a sweep, in a worker thread. */
export default function simulatePoint({ scenario, records }: WorkerTask): Promise<Result> {
  return runPlan(planScenario(plainDocument(scenario, 'sweep')), { records });
}
