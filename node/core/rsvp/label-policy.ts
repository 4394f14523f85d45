import type { Label } from '../../../proto/label-set.js';
import type { ProtocolContext } from '../scheme.js';
import type { Psb } from '../state-blocks.js';

/** What sets one scheme on backward-reserving RSVP-TE apart from another. */
export interface LabelPolicy {
  /** At the destination: picks one label of `psb.labelSet`. */
  choose(psb: Psb): Label;
}

/** What the message handlers work with. */
export interface Rsvp extends ProtocolContext {
  readonly policy: LabelPolicy;
}
