/** The signalling messages of signalling.proto, as the node core sees them. None changes once it is sent. */
import type { Label, LabelSet } from './label-set.js';

/** One attempt at a lightpath. Every retry is an LSP of its own, so late messages cannot touch its successor. */
export interface Lsp {
  readonly lightpath: number;
  /** Counts from 1. */
  readonly attempt: number;
  readonly route: readonly number[];
}

export const Cause = {
  /** Forward blocking: no label is free on every link so far. */
  labelSetEmpty: 1,
  /** Backward blocking: the label went to another lightpath after Path had passed. */
  labelTaken: 2,
  noPathState: 3,
} as const;
export type Cause = (typeof Cause)[keyof typeof Cause];

export interface ErrorSpec {
  readonly cause: Cause;
  readonly node: number;
  /** The far end of the link on which `node` met the error. */
  readonly neighbour: number;
}

export interface Path {
  readonly type: 'Path';
  readonly lsp: Lsp;
  readonly labelSet: LabelSet;
}

export interface Resv {
  readonly type: 'Resv';
  readonly lsp: Lsp;
  readonly label: Label;
  /** The longest time that a cross-connect downstream still needs, as of sending. */
  readonly switchMs: number;
}

export interface PathErr {
  readonly type: 'PathErr';
  readonly lsp: Lsp;
  readonly error: ErrorSpec;
}

export interface ResvErr {
  readonly type: 'ResvErr';
  readonly lsp: Lsp;
  readonly error: ErrorSpec;
}

export interface PathTear {
  readonly type: 'PathTear';
  readonly lsp: Lsp;
}

export interface ResvTear {
  readonly type: 'ResvTear';
  readonly lsp: Lsp;
}

export type Message = Path | Resv | PathErr | ResvErr | PathTear | ResvTear;

/** A message on a control link, with the stamps that the receiving host needs to time it. */
export interface Frame {
  readonly sentMs: number;
  readonly lagMs: number;
  readonly message: Message;
}
