import { hasFineProcessorClock } from '../../node/host/stopwatch.js';
import type { Document } from '../../topologies/input/document.js';
import { InputError } from '../../topologies/input/input-error.js';
import type { Mode } from '../lab/lab.js';
import type { Scenario } from './schema.js';

export interface ResolvedClock {
  /** The wall clock is the default, and goes unstated. */
  readonly clock: 'stepped' | undefined;
  readonly dilation: NonNullable<Scenario['dilation']>;
}

/** `document` holds a scenario. */
export function resolveClock(
  mode: Mode,
  document: Document,
  warn?: (message: string) => void,
): ResolvedClock {
  const { clock, dilation = 1, network } = document.value as Scenario;
  const stepped = clock === 'stepped' && mode === 'emulate';
  if (network?.processingMs === 'measured') requireMeasurable(stepped, document);
  if (clock !== undefined && mode === 'simulate')
    warn?.(`${document.locate(['clock'])}: this has no effect, as simulate mode runs in virtual time.`);
  if (!stepped) return { clock: undefined, dilation };
  if (dilation !== 1)
    warn?.(`${document.locate(['dilation'])}: this has no effect, as the stepped clock is never late.`);
  return { clock, dilation: 1 };
}

function requireMeasurable(stepped: boolean, document: Document): void {
  const refuse = (cause: string): never => {
    throw new InputError('unsupported', `${document.locate(['network', 'processingMs'])}: ${cause}`);
  };
  if (!stepped)
    refuse(
      'only real processes on the stepped clock can be measured. Add --mode emulate --clock stepped, or give a time.',
    );
  if (!hasFineProcessorClock())
    refuse(
      "this system counts a process's time on the processor too coarsely to time one message. Run the lab in containers, or give a time.",
    );
}
