import type { Request } from '../../proto/commands.js';
import type { Label } from '../../proto/label-set.js';
import type { Lsp } from '../../proto/messages.js';
import type { Task } from './host.js';

export type Phase = 'scheduled' | 'signalling' | 'switching' | 'up' | 'ended';

const NO_LABELS: readonly Label[] = [];

/** A lightpath as its source knows it. It is its own timer: first for its arrival, then for its departure. */
export class Origin implements Task {
  phase: Phase = 'scheduled';
  /** The current attempt. */
  lsp: Lsp | undefined = undefined;
  labels: readonly Label[] = NO_LABELS;
  startMs = 0;
  /** The host's lag at `startMs`, which is no part of the setup delay. */
  startLagMs = 0;

  constructor(
    readonly request: Request,
    private readonly owner: { due(origin: Origin): void },
  ) {}

  fire(): void {
    this.owner.due(this);
  }
}
