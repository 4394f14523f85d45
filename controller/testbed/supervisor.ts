import { setTimeout as sleep } from 'node:timers/promises';
import type { Lab, NodeStatus } from '../lab/lab.js';
import { LabError } from '../lab/lab-error.js';
import { TestbedError } from './testbed-error.js';

const POLL_REAL_MS = 100;

export interface Repairs {
  /** A node has gone. */
  lost(): void;
  /** Every node is there again, but one has lost its databases. */
  reset(): Promise<void>;
}

/** Knows whether a lab can be used. The moment for which nodes are `starting` at each reset does not count. */
export class Supervisor {
  private ready = false;
  private closed = false;

  constructor(
    private readonly lab: Lab,
    private readonly repairs: Repairs,
  ) {}

  /** @param patient Something else starts the nodes, so one that goes before the lab is whole may come back. */
  async start({ patient }: { readonly patient: boolean }): Promise<void> {
    try {
      await this.lab.start();
      this.ready = true;
    } catch (error) {
      if (!(patient && error instanceof LabError)) throw error;
    }
    // In virtual time no node dies, and waiting would run the clock.
    if (this.lab.mode === 'emulate') void this.watch();
  }

  close(): void {
    this.closed = true;
  }

  requireReady(): void {
    if (this.closed) throw new LabError('lab-closed', 'The lab was closed.');
    const down = this.idsOf('down');
    if (down.length > 0) {
      throw new LabError(
        'node-down',
        `These nodes are down: ${down.join(', ')}. Start them, or the lab, again.`,
      );
    }
    if (this.ready) return;
    const awaited = this.idsOf('starting');
    const cause = awaited.length > 0 ? `waiting for these nodes: ${awaited.join(', ')}` : 'starting';
    throw new TestbedError('lab-not-ready', `The lab is ${cause}. Try again when /healthz answers 200.`);
  }

  private async watch(): Promise<void> {
    while (!this.closed) {
      try {
        // Waiting for nothing ends only when the lab fails.
        if (this.ready) await this.lab.until(() => false);
        else await this.recover();
      } catch (error) {
        if (!(error instanceof LabError)) throw error;
        this.ready = false;
        this.repairs.lost();
      }
    }
  }

  private async recover(): Promise<void> {
    await sleep(POLL_REAL_MS, undefined, { ref: false });
    if (this.closed || this.lab.nodes().some(({ status }) => status !== 'up')) return;
    await this.repairs.reset();
    this.ready = true;
  }

  private idsOf(wanted: NodeStatus['status']): string[] {
    return this.lab.nodes().flatMap(({ id, status }) => (status === wanted ? [id] : []));
  }
}
