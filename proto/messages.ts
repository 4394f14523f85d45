/** The signalling messages of signalling.proto, as the node core sees them. None changes once it is sent. */
import type { Label, LabelSet } from './label-set.js';
import type { Crossing, PathObjects, ResvObjects } from './objects.js';
import type { PcOpen, PcRep, PcReq, PcRpt } from './pce-messages.js';
import type { Nack, Rel, Rep, Req, Upd } from './tdm-messages.js';
import type { Upkeep } from './upkeep-messages.js';

/** One attempt at a lightpath. Every retry is an LSP of its own, so late messages cannot touch its successor. */
export interface Lsp {
  readonly lightpath: number;
  /** Counts from 1. */
  readonly attempt: number;
  readonly route: readonly number[];
  /** It replaces an LSP that was up until a cut. */
  readonly restoration: boolean;
  readonly bidirectional: boolean;
  /** 0, or 1 for the return direction where that is an LSP of its own. Lightpath and attempt are then the session name. */
  readonly segment: number;
  /** The adjacent labels that it takes, guard band included. A label of this LSP names the first of them. */
  readonly width: number;
}

export const Cause = {
  /** Forward blocking: no label is free on every link so far. */
  labelSetEmpty: 1,
  /** Backward blocking: the label went to another lightpath after Path had passed. */
  labelTaken: 2,
  noPathState: 3,
  linkDown: 4,
  /** The label was in use for longer than the scheme allows. */
  labelLapsed: 5,
  /** A node on the route no longer holds the LSP: a message was lost, or it has restarted. */
  stateLost: 6,
} as const;
export type Cause = (typeof Cause)[keyof typeof Cause];

export interface ErrorSpec {
  readonly cause: Cause;
  readonly node: number;
  /** The far end of the link on which `node` met the error. */
  readonly neighbour: number;
  /** With `linkDown`. */
  readonly cut?: LinkChange;
  /** With `labelTaken` for a bidirectional LSP: the p-cycle that lacked the label, or 0 for the working fibres. */
  readonly cycle?: number;
}

/** A cut or a repair. */
export interface LinkChange {
  /** Its index in the topology. */
  readonly link: number;
  readonly up: boolean;
  /** Rises with every change, so that old news is known for what it is. */
  readonly version: number;
  readonly atMs: number;
  /** The end that has given its neighbour up, or has it back. Each end's word stands apart from that of the optics. */
  readonly by?: number;
}

export interface Path {
  readonly type: 'Path';
  readonly lsp: Lsp;
  readonly labelSet: LabelSet;
  readonly objects?: PathObjects;
}

export interface Resv {
  readonly type: 'Resv';
  readonly lsp: Lsp;
  readonly label: Label;
  /** The longest time that a cross-connect downstream still needs, as of sending. */
  readonly switchMs: number;
  readonly objects?: ResvObjects;
  readonly crossing?: Crossing;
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
  /** Where it stands for the burst that the lightpath carries: the labels that the burst takes. */
  readonly objects?: ResvObjects;
}

export interface ResvTear {
  readonly type: 'ResvTear';
  readonly lsp: Lsp;
}

/** Tells a source of a cut, by way of nodes that need not be on the LSP. */
export interface Notify {
  readonly type: 'Notify';
  readonly lsp: Lsp;
  readonly error: ErrorSpec;
  /** The nodes still to visit after the receiver. */
  readonly onward: readonly number[];
}

/** Flooded, as a routing protocol would. */
export interface LinkState {
  readonly type: 'LinkState';
  readonly change: LinkChange;
}

/** Tells the nodes upstream that the suggestion has changed. */
export interface Resuggest {
  readonly type: 'Resuggest';
  readonly lsp: Lsp;
  readonly suggested: Label;
}

/** The messages that are about one LSP. */
export type LspMessage =
  | Path
  | Resv
  | PathErr
  | ResvErr
  | PathTear
  | ResvTear
  | Notify
  | Resuggest
  | Req
  | Rep
  | Rel
  | Nack
  | PcReq
  | PcRep;

export type Message = LspMessage | LinkState | Upd | PcOpen | PcRpt | Upkeep;

export function isAboutLsp(message: Message): message is LspMessage {
  return (message as Partial<LspMessage>).lsp !== undefined;
}

/** A message on a control link, with the stamps that the receiving host needs to time it. */
export interface Frame {
  readonly sentMs: number;
  readonly lagMs: number;
  /** Of the sender's configuration. */
  readonly generation: number;
  /** On top of the link's delay. */
  readonly jitterMs: number;
  /** On the wall clock: how long the sender worked before the frame was ready, which delays it too. */
  readonly handlingMs?: number;
  /** On the stepped clock: its `Moment` at the receiver. */
  readonly dueMs?: number;
  readonly lineage?: string;
  readonly message: Message;
}
