import type { Request } from '../../proto/commands.js';
import type { Outcome, Report } from '../../proto/reports.js';
import type { NodeIndex } from '../../topologies/network.js';

const REASON = 'node-down';

interface Entry {
  readonly request: Request;
  /** The last word on it, other than a collision. */
  last: Report | undefined;
}

/** The requests whose sources still owe a report, so that the lab can speak for a source that dies. */
export class OpenRequests {
  private readonly entries = new Map<number, Entry>();

  add(request: Request): void {
    this.entries.set(request.lightpath, { request, last: undefined });
  }

  hear(report: Report): void {
    const entry = this.entries.get(report.lightpath);
    if (entry === undefined || report.type === 'Collision') return;
    const goesOn =
      report.type === 'Disrupted' || (report.type !== 'Released' && report.verdict === 'established');
    if (goesOn) entry.last = report;
    else this.entries.delete(report.lightpath);
  }

  /** The reports that end all that began at a node. */
  lostWith(source: NodeIndex): Report[] {
    return [...this.entries.values()]
      .filter(({ request }) => request.source === source)
      .map(({ request, last }): Report => {
        if (last === undefined) return failureOf(request);
        if (last.type === 'Disrupted') return { ...failureOf(request), type: 'Recovery' };
        return { type: 'Released', lightpath: request.lightpath, reason: REASON };
      });
  }

  clear(): void {
    this.entries.clear();
  }
}

export function failureOf({ lightpath, source, bidirectional, slots, gbps }: Request): Outcome {
  const nothing = {
    route: [],
    labels: [],
    segments: [],
    cycles: [],
    attempts: 0,
    hops: 0,
    setupMs: 0,
    hostMs: 0,
  };
  return {
    type: 'Outcome',
    lightpath,
    verdict: 'failed',
    reason: REASON,
    node: source,
    bidirectional,
    slots,
    gbps,
    ...nothing,
  };
}
