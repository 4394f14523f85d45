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
}
