import type { Trace, TraceEntry } from '../../proto/reports.js';

/** The answer of one that keeps no journal. */
export const NO_TRACE: Trace = { type: 'Trace', entries: [], complete: false };

/** The latest messages that a node received. They stay in the node until someone asks, so tracing sends nothing. */
export class Journal {
  private readonly entries: TraceEntry[] = [];
  private recorded = 0;
  /** The highest lightpath that has lost an entry. */
  private forgotten = 0;

  constructor(private readonly capacity: number = 8192) {}

  record(entry: TraceEntry): void {
    const slot = this.recorded++ % this.capacity;
    this.forgotten = Math.max(this.forgotten, this.entries[slot]?.message.lsp.lightpath ?? 0);
    this.entries[slot] = entry;
  }

  trace(lightpath: number): Trace {
    const oldest = this.recorded % this.capacity;
    const entries = [...this.entries.slice(oldest), ...this.entries.slice(0, oldest)];
    return {
      type: 'Trace',
      entries: entries.filter(({ message }) => message.lsp.lightpath === lightpath),
      complete: lightpath > this.forgotten,
    };
  }
}
