import { plainDocument } from '../../topologies/input/document.js';
import { InputError } from '../../topologies/input/input-error.js';
import type { Result } from '../experiment/result.js';
import { runPlan } from '../experiment/run-plan.js';
import { LabError, type LabErrorCode } from '../lab/lab-error.js';
import { planScenario, type ResolvedScenario } from '../scenario/plan.js';

export interface WorkerTask {
  readonly scenario: ResolvedScenario;
  readonly records: boolean;
}

/** An error that is thrown across threads loses its class, so a foreseen one is returned. */
export type WorkerAnswer = Result | { readonly code: LabErrorCode; readonly message: string };

/** One point of a sweep, in a worker thread. The other cores have points of their own. */
export default async function simulatePoint({ scenario, records }: WorkerTask): Promise<WorkerAnswer> {
  try {
    const plan = planScenario(plainDocument(scenario, 'sweep'), { baseDir: '.' });
    const schemes = ({ scheme, restoration }: ResolvedScenario): string =>
      JSON.stringify([scheme, restoration?.scheme]);
    if (schemes(plan.scenario) === schemes(scenario)) return await runPlan(plan, { records, jobs: 1 });
    return { code: 'scheme-failed', message: 'A plug-in has changed since the sweep began. Start it again.' };
  } catch (error) {
    if (error instanceof LabError) return { code: error.code, message: error.message };
    if (error instanceof InputError) return { code: 'scheme-failed', message: error.message };
    throw error;
  }
}
