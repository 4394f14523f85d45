/** What schemes add to Path and Resv. A list that is absent and one that is empty mean the same. */
import type { Label, LabelSet } from './label-set.js';

/** Protobuf has no lists of lists. */
export interface Labels {
  readonly set: LabelSet;
}

export interface PathObjects {
  /** Contention Detection: some node so far has seen a rival. */
  readonly contention?: boolean;
  readonly suggested?: Label;
  /** Suggested Vector: each label's weight, at index label − 1. */
  readonly weights?: readonly number[];
  /** Best first. Their labels are in the Label Set too; the rest of it is unflagged. */
  readonly flaggedSets?: readonly Labels[];
  /** Concatenated Label Set: those of the hops before this one. */
  readonly earlierSets?: readonly Labels[];
  /** The suggestion for the return direction. */
  readonly upstreamLabel?: Label;
  /** Where one Path stands for both segments: the Label Set of the return direction. */
  readonly returnSet?: Labels;
  /** Whatever a plug-in wants to pass on. */
  readonly data?: readonly number[];
}

/** One direction of a lightpath. */
export interface Segment {
  /** In the order in which the light travels. */
  readonly route: readonly number[];
  readonly label: Label;
  /** The label is the suggestion, which held on every hop. */
  readonly asSuggested: boolean;
}

export interface ResvObjects {
  /** Concatenated Label: one for each hop. */
  readonly labels?: readonly Label[];
  readonly segments?: readonly Segment[];
  /** After a detour: for each hop, the p-cycle whose spare fibre it takes, or 0. */
  readonly cycles?: readonly number[];
  /** The nodes that detours have left out. They may still have a PSB, so no later detour passes them. */
  readonly bypassed?: readonly number[];
  readonly detour?: Detour;
  /**
   * The host's lag when the cross-connect that finishes last was started. Lag that arises while it is being set does
   * not lengthen the setup. Without this, the source's own cross-connect is taken to be the last.
   */
  readonly switchLagMs?: number;
}

/** The sender template that is pushed where a detour begins, and popped where it rejoins the route. */
export interface Detour {
  readonly cycle: number;
  readonly rejoin: number;
}

/** On the Resv of a bidirectional LSP: what both ends of a link need to tell which Resvs crossed on it. */
export interface Crossing {
  /** Counts the Resvs that the sender has sent on this link. */
  readonly sequence: number;
  /** The last number that the sender has heard from the receiver. */
  readonly heard: number;
  /** It took the last fibre that had its label free. */
  readonly last: boolean;
}
