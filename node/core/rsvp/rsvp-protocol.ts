import { type Label, labelSetOf } from '../../../proto/label-set.js';
import type { ErrorSpec, Lsp, Message, Path, Resv } from '../../../proto/messages.js';
import type { NodeIndex } from '../../../topologies/network.js';
import type { Flag } from '../pool.js';
import type { ProtocolContext } from '../scheme.js';
import { NO_NODE, type Psb } from '../state-blocks.js';
import type { LabelPolicy, Rsvp } from './label-policy.js';
import { receivePath, startPath } from './path.js';
import { receiveResv } from './resv.js';
import { RsvpBase } from './rsvp-base.js';
import { TwoWayResv } from './two-way-resv.js';

/** GMPLS RSVP-TE without wavelength conversion: Path gathers the free labels, and Resv takes one on the way back. */
export class RsvpProtocol extends RsvpBase implements Rsvp {
  readonly twoWay: TwoWayResv = new TwoWayResv(this);

  constructor(
    context: ProtocolContext,
    readonly policy: LabelPolicy,
  ) {
    super(context);
  }

  setUp(lsp: Lsp, formerLabel: Label): void {
    startPath(this, lsp, formerLabel);
  }

  hints(to: NodeIndex): readonly Flag[] {
    return this.policy.hints?.(to) ?? [];
  }

  recover(psb: Psb, label: Label): boolean {
    const ends = psb.lsp.bidirectional ? [psb.next, psb.previous] : [psb.next];
    psb.labelSet = labelSetOf([label]);
    return this.node.reserve(
      psb,
      label,
      ends.filter((end) => end !== NO_NODE).map((end) => this.node.pool(end)),
    );
  }

  neighbourRestarted(neighbour: NodeIndex): void {
    this.twoWay.crossings(neighbour).forget();
  }

  protected receivePath(path: Path): void {
    receivePath(this, path);
  }

  protected receiveResv(resv: Resv, from: NodeIndex, ageMs: number): void {
    if (resv.lsp.bidirectional) this.twoWay.receive(resv, from, ageMs);
    else receiveResv(this, resv, from, ageMs);
  }

  protected override receiveResvErr(psb: Psb, error: ErrorSpec): void {
    if (psb.lsp.bidirectional) this.twoWay.refused(psb, error);
    else super.receiveResvErr(psb, error);
  }

  protected override receiveOther(message: Message): void {
    this.policy.receive?.(message);
  }
}
