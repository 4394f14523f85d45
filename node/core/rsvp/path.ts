import { intersection, isEmpty, type LabelSet } from '../../../proto/label-set.js';
import { Cause, type Lsp, type Path } from '../../../proto/messages.js';
import { NO_NODE, Psb } from '../state-blocks.js';
import type { Rsvp } from './label-policy.js';
import { refuse } from './path-err.js';
import { reserveHop } from './resv.js';

export function startPath(rsvp: Rsvp, lsp: Lsp): void {
  extend(rsvp, lsp, 0, rsvp.node.pool(lsp.route[1] as number).free);
}

export function receivePath(rsvp: Rsvp, { lsp, labelSet }: Path): void {
  extend(rsvp, lsp, lsp.route.indexOf(rsvp.node.index), labelSet);
}

function extend(rsvp: Rsvp, lsp: Lsp, hop: number, offered: LabelSet): void {
  const { node, policy } = rsvp;
  const psb = new Psb(lsp, hop, offered, node.host.now());
  if (psb.next === NO_NODE) {
    node.blocks.add(psb);
    reserveHop(rsvp, psb, policy.choose(psb), 0);
    return;
  }
  // RFC 3473 §2.6.1: a node that cannot convert passes on only the labels that it has free as well.
  psb.labelSet = intersection(offered, node.pool(psb.next).free);
  if (isEmpty(psb.labelSet)) {
    refuse(rsvp, psb, { cause: Cause.labelSetEmpty, node: node.index, neighbour: psb.next });
    return;
  }
  node.blocks.add(psb);
  node.send(psb.next, { type: 'Path', lsp, labelSet: psb.labelSet });
}
