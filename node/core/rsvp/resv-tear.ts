import type { ProtocolContext } from '../scheme.js';
import { NO_NODE, type Psb } from '../state-blocks.js';

/** Takes the PSB along with the RSB, so that a release from the destination needs no PathTear after it. */
export function sendResvTear({ node, ingress }: ProtocolContext, psb: Psb): void {
  node.remove(psb);
  if (psb.previous === NO_NODE) ingress.released(psb.lsp);
  else node.send(psb.previous, { type: 'ResvTear', lsp: psb.lsp });
}
