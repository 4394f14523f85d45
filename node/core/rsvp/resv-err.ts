import type { ErrorSpec } from '../../../proto/messages.js';
import type { ProtocolContext } from '../scheme.js';
import { NO_NODE, type Psb } from '../state-blocks.js';

/** In RFC 2205 ResvErr removes nothing. Here it frees what the failed Resv took, as the published schemes assume. */
export function sendResvErr({ node }: ProtocolContext, psb: Psb, error: ErrorSpec): void {
  node.remove(psb);
  if (psb.next !== NO_NODE) node.send(psb.next, { type: 'ResvErr', lsp: psb.lsp, error });
}
