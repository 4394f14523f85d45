import { readFileSync } from 'node:fs';
import { Experiment } from '../../dist/controller/experiment/experiment.js';
import { createLab, withLab } from '../../dist/controller/lab/create-lab.js';
import { planScenario } from '../../dist/controller/scenario/plan.js';
import { plainDocument } from '../../dist/topologies/input/document.js';

/** Starts a scenario's processes for `work`, which gets the lab and a way to run the scenario on it, with changes. */
export function withProcessLab(scenario, work) {
  const plan = (changes) => planScenario(plainDocument({ ...scenario, ...changes }, 'bench'));
  return withLab(createLab(plan({})), (lab) =>
    work(lab, async (changes = {}) => {
      const result = await new Experiment(lab, plan(changes), { records: true }).run();
      if (!result.audit.ok) throw new Error(result.audit.problems[0]);
      return result;
    }),
  );
}

/** A process's resident memory, now and at its most. Linux only. */
export const residentMb = (pid) => statusMb(pid, 'VmRSS');
export const peakMb = (pid) => statusMb(pid, 'VmHWM');

function statusMb(pid, field) {
  return Math.round(
    Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024,
  );
}
