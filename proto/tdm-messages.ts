/** The messages of distributed slot allocation (Zeineddine and Bochmann). */
import type { Label } from './label-set.js';
import type { ErrorSpec, Lsp } from './messages.js';

/** Route-slot info list, at index (slot at the source) − 1. A list that the scheme does not need is empty. */
export interface Rsil {
  readonly availability: readonly number[];
  readonly constraint: readonly number[];
}

/** An entry of a link-slot availability list. */
export interface LinkSlot {
  /** 2n for link n of the topology from `a` to `b`, and 2n + 1 for the way back. */
  readonly link: number;
  readonly slot: Label;
  /** Free fibres. */
  readonly availability: number;
}

export interface Req {
  readonly type: 'REQ';
  readonly lsp: Lsp;
  /** From the source to the receiver. */
  readonly delaySlots: number;
  readonly rsil: Rsil;
}

export interface Rep {
  readonly type: 'REP';
  readonly lsp: Lsp;
  /** The slot at the source. 0 leaves the choice to each hop. */
  readonly routeSlot: Label;
  /** From the source to the sender. */
  readonly delaySlots: number;
  /** What has been locked so far, in the order of the route. */
  readonly lsal: readonly LinkSlot[];
  readonly switchMs: number;
}

export interface Rel {
  readonly type: 'REL';
  readonly lsp: Lsp;
}

export interface Nack {
  readonly type: 'NACK';
  readonly lsp: Lsp;
  readonly error: ErrorSpec;
}

/** Flooded by the node that owns the links in it. */
export interface Upd {
  readonly type: 'UPD';
  /** Rises with each UPD of that node. */
  readonly version: number;
  readonly lsal: readonly LinkSlot[];
}
