import type { Label } from '../../../proto/label-set.js';
import { Cause, type Resv } from '../../../proto/messages.js';
import type { NodeIndex } from '../../../topologies/network.js';
import { NO_NODE, type Psb } from '../state-blocks.js';
import type { Rsvp } from './label-policy.js';
import { refuse } from './path-err.js';

export function receiveResv(
  rsvp: Rsvp,
  { lsp, label, switchMs }: Resv,
  from: NodeIndex,
  ageMs: number,
): void {
  const { node } = rsvp;
  const psb = node.blocks.get(lsp);
  if (psb === undefined) {
    node.send(from, {
      type: 'ResvErr',
      lsp,
      error: { cause: Cause.noPathState, node: node.index, neighbour: from },
    });
  } else {
    reserveHop(rsvp, psb, label, switchMs - ageMs);
  }
}

/** Takes the label, starts the cross-connect, and sends Resv on without waiting for it. */
export function reserveHop(rsvp: Rsvp, psb: Psb, label: Label, downstreamSwitchMs: number): void {
  const { node, ingress } = rsvp;
  const { lsp } = psb;
  if (!node.reserve(psb, label)) {
    const error = { cause: Cause.labelTaken, node: node.index, neighbour: psb.next };
    node.collided(lsp, psb.next, label);
    node.send(psb.next, { type: 'ResvErr', lsp, error });
    refuse(rsvp, psb, error);
    return;
  }
  const switchMs = Math.max(downstreamSwitchMs, node.network.switchMs);
  if (psb.previous === NO_NODE) ingress.reserved(lsp, onEveryHop(label, lsp.route.length - 1), switchMs);
  else node.send(psb.previous, { type: 'Resv', lsp, label, switchMs });
}

function onEveryHop(label: Label, hops: number): Label[] {
  const labels: Label[] = [];
  for (let hop = 0; hop < hops; hop++) labels.push(label);
  return labels;
}
