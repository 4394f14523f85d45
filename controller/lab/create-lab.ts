import type { Plan } from '../scenario/plan.js';
import type { Lab } from './lab.js';
import { requireMemoryForLabels } from './label-memory.js';
import type { ProcessLabOptions } from './process-lab.js';
import { SimulatedLab, type SimulatorOptions } from './simulated-lab.js';
import { SteppedLab } from './stepped/stepped-lab.js';
import { WallLab } from './wall-lab.js';

/** The lab that a plan asks for, not yet started. */
export function createLab(
  { scenario, network, settings, dilation }: Plan,
  options: SimulatorOptions & ProcessLabOptions = {},
): Lab {
  // Nodes that others start may be on any machine.
  if (options.external === undefined || scenario.mode === 'simulate')
    requireMemoryForLabels(network, scenario.mode === 'simulate');
  if (scenario.mode === 'simulate') return new SimulatedLab(network, settings, options);
  return scenario.clock === 'stepped'
    ? new SteppedLab(network, settings, scenario.network.processingMs === 'measured', options)
    : new WallLab(network, settings, dilation, options);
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
