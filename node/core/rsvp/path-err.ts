import type { ErrorSpec } from '../../../proto/messages.js';
import type { ProtocolContext } from '../scheme.js';
import { NO_NODE, type Psb } from '../state-blocks.js';

/** Every PathErr has Path_State_Removed set (RFC 3473 §4.4), so it clears the way back to the source. */
export function refuse({ node, ingress }: ProtocolContext, psb: Psb, error: ErrorSpec): void {
  node.remove(psb);
  if (psb.previous === NO_NODE) ingress.refused(psb.lsp, error);
  else node.send(psb.previous, { type: 'PathErr', lsp: psb.lsp, error });
}
