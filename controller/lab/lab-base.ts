import type { Settings } from '../../proto/commands.js';
import type { Report } from '../../proto/reports.js';
import type { Network, NodeIndex } from '../../topologies/network.js';
import type { ReportListener } from './lab.js';
import { LabError } from './lab-error.js';
import { Waiters } from './waiters.js';

/** Lightpath ids are 32 bits on the wire. */
const LAST_ID = 2 ** 32 - 1;

/** What is the same in both labs: ids, listeners and waiters. */
export abstract class LabBase {
  protected readonly waiters: Waiters = new Waiters();
  private listeners: readonly ReportListener[] = [];
  private nextId = 1;

  constructor(
    readonly network: Network,
    public settings: Settings,
  ) {}

  reserveIds(count: number): number {
    const first = this.nextId;
    if (first + count - 1 > LAST_ID) {
      throw new LabError('ids-exhausted', `A lab takes ${LAST_ID} requests in all. Start a new one.`);
    }
    this.nextId += count;
    return first;
  }

  listen(listener: ReportListener): () => void {
    this.listeners = [...this.listeners, listener];
    return () => {
      this.listeners = this.listeners.filter((other) => other !== listener);
    };
  }

  protected hear(report: Report, node: NodeIndex): void {
    for (const listener of this.listeners) listener(report, node);
  }
}
