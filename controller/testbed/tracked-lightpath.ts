import type { Request } from '../../proto/commands.js';
import type { Outcome, Report } from '../../proto/reports.js';
import type { Network } from '../../topologies/network.js';
import { type Lightpath, pendingRecord, updatedRecord } from '../experiment/lightpath-record.js';

/** Who asked for a lightpath. */
export type Requester = 'user' | 'run';

/** What the nodes have reported of one request. Its record is built only when read, so a run pays little for it. */
export class TrackedLightpath {
  state: Lightpath['state'] = 'pending';
  outcome: Outcome | undefined;
  lost = false;

  constructor(
    private readonly network: Network,
    readonly request: Request,
    readonly requester: Requester,
  ) {}

  get id(): number {
    return this.request.lightpath;
  }

  get live(): boolean {
    return this.state === 'pending' || this.state === 'up';
  }

  hear(report: Report): void {
    if (report.type === 'Released') this.state = 'released';
    if (report.type !== 'Outcome') return;
    const { verdict } = report;
    this.outcome = report;
    this.state = verdict === 'established' ? 'up' : verdict === 'failed' ? 'failed' : 'blocked';
  }

  /** Ends it without a word from its source, because a node went down. */
  lose(): void {
    this.state = 'failed';
    this.lost = true;
  }

  record(): Lightpath {
    const { network, request, outcome, state, lost } = this;
    const pending = pendingRecord(network, request);
    const concluded = outcome ? updatedRecord(network, pending, outcome) : pending;
    return { ...concluded, state, ...(lost && { reason: 'node-down' }) };
  }
}
