import { InputError } from '../../topologies/input/input-error.js';
import type { Network } from '../../topologies/network.js';

const MIB = 2 ** 20;
/** What one more node process takes under load. The rest of its resident set is Node's own code, which all share. */
const PROCESS_BYTES = 30 * MIB;

/**
 * Refuses a lab that would drive the machine into swap, or have its processes killed.
 * @param freeBytes Within the limit of the container, if there is one.
 */
export function requireMemoryFor(
  network: Network,
  processes: number,
  freeBytes: number = process.availableMemory(),
): void {
  if (processes * PROCESS_BYTES <= freeBytes) return;
  const gib = (bytes: number): string => `${(bytes / MIB / 1024).toFixed(1)} GiB`;
  throw new InputError(
    'unsupported',
    `${network.name}: ${processes} node processes need about ${gib(processes * PROCESS_BYTES)} of memory, and this machine has ${gib(freeBytes)} free. ` +
      'Use --mode simulate, which runs the same nodes in one process.',
  );
}
