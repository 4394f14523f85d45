import type { Request } from '../../proto/commands.js';
import type { Label } from '../../proto/label-set.js';
import type { ErrorSpec, Lsp } from '../../proto/messages.js';
import type { Segment } from '../../proto/objects.js';
import type { Outcome, Recovery, Verdict } from '../../proto/reports.js';
import type { Host, Task } from './host.js';

export type Phase = 'scheduled' | 'signalling' | 'switching' | 'up' | 'ended';

const NONE: readonly never[] = [];

/** A lightpath as its source knows it. It is its own timer: first for its arrival, then for its departure. */
export class Origin implements Task {
  phase: Phase = 'scheduled';
  /** The current attempt. */
  lsp: Lsp | undefined = undefined;
  labels: readonly Label[] = NONE;
  segments: readonly Segment[] = NONE;
  startMs = 0;
  /** The host's lag at `startMs`, which is no part of the setup delay. */
  startLagMs = 0;
  /** The length of the first route that this setup or restoration tried. */
  hops = 0;
  /** Why each attempt of this setup or restoration was blocked. */
  blockages: readonly ErrorSpec[] = NONE;
  lostRaces = 0;
  /** While it is being restored: when the cut was. */
  cutMs: number | undefined = undefined;
  /** Its holding time has run out, but it could not be released just then. */
  overdue = false;

  constructor(
    readonly request: Request,
    private readonly owner: { due(origin: Origin): void },
  ) {}

  /** Starts the clock of a setup or a restoration. */
  begin(host: Host): void {
    this.startMs = host.now();
    this.startLagMs = host.lagMs();
    this.hops = 0;
    this.blockages = NONE;
    this.lostRaces = 0;
  }

  /** The report that ends what `begin` started. */
  conclusion(host: Host, verdict: Verdict, node: number, reason: string): Outcome | Recovery {
    return {
      type: this.cutMs === undefined ? 'Outcome' : 'Recovery',
      lightpath: this.request.lightpath,
      verdict,
      route: this.lsp?.route ?? NONE,
      labels: verdict === 'established' ? this.labels : NONE,
      attempts: this.lsp?.attempt ?? 0,
      setupMs: host.now() - (this.cutMs ?? this.startMs),
      hostMs: Math.max(0, host.lagMs() - this.startLagMs),
      node,
      reason,
      hops: this.hops,
      segments: verdict === 'established' ? this.segments : NONE,
      bidirectional: this.request.bidirectional || this.segments.length > 0,
    };
  }

  fire(): void {
    this.owner.due(this);
  }
}
