import type { ResvErr } from '../../../proto/messages.js';
import type { ProtocolContext } from '../scheme.js';
import { NO_NODE } from '../state-blocks.js';

/** In RFC 2205 ResvErr removes nothing. Here it frees what the failed Resv took, as the published schemes assume. */
export function receiveResvErr({ node }: ProtocolContext, message: ResvErr): void {
  const psb = node.blocks.get(message.lsp);
  if (psb === undefined) return;
  node.remove(psb);
  if (psb.next !== NO_NODE) node.send(psb.next, message);
}
