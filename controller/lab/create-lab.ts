import type { Plan } from '../scenario/plan.js';
import type { Lab } from './lab.js';
import { ProcessLab } from './process-lab.js';
import { SimulatedLab, type SimulatorOptions } from './simulated-lab.js';

/** The lab that a plan asks for, not yet started. */
export function createLab(
  { scenario, network, settings, dilation }: Plan,
  options: SimulatorOptions = {},
): Lab {
  return scenario.mode === 'simulate'
    ? new SimulatedLab(network, settings, options)
    : new ProcessLab(network, settings, { dilation, traces: options.traces });
}

/** Starts a lab for the time that `work` takes, and leaves no process behind. */
export async function withLab<T>(lab: Lab, work: (lab: Lab) => Promise<T>): Promise<T> {
  try {
    await lab.start();
    return await work(lab);
  } finally {
    await lab.close();
  }
}
