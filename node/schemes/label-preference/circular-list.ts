import {
  firstLabel,
  isEmpty,
  type Label,
  type LabelSet,
  nextLabel,
  removeLabel,
} from '../../../proto/label-set.js';
import type { LocalNode } from '../../core/local-node.js';
import type { LabelPolicy } from '../../core/rsvp/label-policy.js';
import { NO_NODE, type Psb } from '../../core/state-blocks.js';
import { RANDOM_FIT } from '../fits.js';
import { takeSuggestion } from './suggestion.js';

/** `cwl`: a random suggestion, which a node moves round the circle of labels until no rival has it. */
export function circularList(node: LocalNode): LabelPolicy {
  const tellUpstream = ({ previous, lsp }: Psb, suggested: Label): void => {
    if (previous !== NO_NODE) node.send(previous, { type: 'Resuggest', lsp, suggested });
  };
  return {
    offer: (psb, incoming, rivals) => {
      const usable = usableLabels(psb, rivals);
      if (incoming?.suggested === undefined) return { suggested: RANDOM_FIT.pick(usable, node.random) };
      const suggested = nextLabel(usable, incoming.suggested - 1) || firstLabel(usable);
      if (suggested !== incoming.suggested) tellUpstream(psb, suggested);
      return { suggested };
    },
    choose: takeSuggestion,
    receive: (message) => {
      if (message.type !== 'Resuggest') return;
      const psb = node.blocks.get(message.lsp);
      if (psb === undefined) return;
      psb.objects = { suggested: message.suggested };
      tellUpstream(psb, message.suggested);
    },
  };
}

/** Those that no rival suggests; if that leaves none, all. */
function usableLabels({ labelSet }: Psb, rivals: readonly Psb[]): LabelSet {
  const usable = labelSet.slice();
  for (const label of rivals.map(takeSuggestion)) if (label > 0) removeLabel(usable, label);
  return isEmpty(usable) ? labelSet : usable;
}
