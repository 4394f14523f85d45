import type { Task } from '../../node/core/host.js';
import type { Fault, Lab } from '../lab/lab.js';
import type { TimedFault } from '../scenario/resolve-faults.js';

/** Injects faults at their times, and afterwards puts the links back as they were. */
export class FaultScript implements Task {
  /** How many of the lab's faults were this script's. */
  injected = 0;
  private next = 0;
  private readonly cutBefore: readonly number[];

  /** @param faults In order of time. */
  constructor(
    private readonly lab: Lab,
    private readonly faults: readonly TimedFault[],
    private readonly startMs: number,
  ) {
    this.cutBefore = lab.cuts();
  }

  /** Whether the nodes have been told of all. They are then not quiet until the last has happened. */
  get done(): boolean {
    return this.next >= this.faults.length;
  }

  fire(): void {
    const { lab, faults, startMs } = this;
    for (let fault = faults[this.next]; fault !== undefined; fault = faults[++this.next]) {
      const tellMs = startMs + fault.atMs - lab.leadMs;
      if (tellMs > lab.now()) {
        lab.schedule(tellMs, this);
        return;
      }
      this.inject(fault, startMs + fault.atMs);
    }
  }

  /** Also drops the faults that are still to come. */
  undo(): void {
    const { lab, faults, cutBefore } = this;
    const touched = new Set(faults.slice(0, this.next).map(({ link }) => link));
    this.next = faults.length;
    for (const link of touched)
      this.inject({ kind: cutBefore.includes(link) ? 'cut' : 'repair', link }, lab.now() + lab.leadMs);
  }

  private inject(fault: Fault, atMs: number): void {
    const before = this.lab.injected;
    this.lab.inject(fault, atMs);
    this.injected += this.lab.injected - before;
  }
}
