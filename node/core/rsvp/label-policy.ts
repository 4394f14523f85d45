import type { Label } from '../../../proto/label-set.js';
import type { Message } from '../../../proto/messages.js';
import type { PathObjects } from '../../../proto/objects.js';
import type { Protocol, ProtocolContext } from '../scheme.js';
import type { Psb } from '../state-blocks.js';
import type { TwoWayResv } from './two-way-resv.js';

/** What sets one scheme on backward-reserving RSVP-TE apart from another. */
export interface LabelPolicy {
  /** At the source: the objects that `offer` starts from. `formerLabel` is 0 unless this is a restoration. */
  begin?(psb: Psb, formerLabel: Label): PathObjects | undefined;
  /**
   * At every node but the destination: the objects to send on with `psb.labelSet`, which is not empty.
   * @param rivals The PSBs with the same next hop and no RSB yet.
   */
  offer?(psb: Psb, incoming: PathObjects | undefined, rivals: readonly Psb[]): PathObjects | undefined;
  /** At the destination: picks one label of `psb.labelSet`. */
  choose(psb: Psb): Label;
  /** The node has taken the LSP's label. */
  reserved?(psb: Psb, label: Label): void;
  hints?: Protocol['hints'];
  /** A message that is not RSVP-TE's. */
  receive?(message: Message): void;
}

/** What the message handlers work with. */
export interface Rsvp extends ProtocolContext {
  readonly policy: LabelPolicy;
  readonly twoWay: TwoWayResv;
}
