import type { PathTear } from '../../../proto/messages.js';
import type { ProtocolContext } from '../scheme.js';
import { NO_NODE, type Psb } from '../state-blocks.js';

/** RFC 2205 §3.1.5: a PathTear that matches no state goes no further. */
export function receivePathTear(context: ProtocolContext, { lsp }: PathTear): void {
  const psb = context.node.blocks.get(lsp);
  if (psb !== undefined) sendPathTear(context, psb);
}

export function sendPathTear({ node }: ProtocolContext, psb: Psb): void {
  node.remove(psb);
  if (psb.next !== NO_NODE) node.send(psb.next, { type: 'PathTear', lsp: psb.lsp });
}
