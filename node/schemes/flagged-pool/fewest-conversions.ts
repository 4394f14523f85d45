import {
  firstLabel,
  hasLabel,
  intersection,
  isEmpty,
  type Label,
  type LabelSet,
} from '../../../proto/label-set.js';

/** One label from each set, with the fewest changes from hop to hop; among those, the lowest labels first. No set is empty. */
export function fewestConversions(sets: readonly LabelSet[]): Label[] {
  // For each hop, the labels from which the rest of the route takes the fewest conversions. Any other costs just one more.
  const best = [...sets];
  for (let hop = sets.length - 2; hop >= 0; hop--) {
    const through = intersection(sets[hop] as LabelSet, best[hop + 1] as LabelSet);
    if (!isEmpty(through)) best[hop] = through;
  }
  const labels: Label[] = [];
  for (const [hop, choices] of best.entries()) {
    const current = labels.at(-1) ?? 0;
    const lowest = firstLabel(choices);
    // Staying on a label that is not among the best only puts its conversion off, so it ties with converting now.
    const stays =
      hasLabel(choices, current) || (current < lowest && hasLabel(sets[hop] as LabelSet, current));
    labels.push(stays ? current : lowest);
  }
  return labels;
}

export function countConversions(labels: readonly Label[]): number {
  return labels.filter((label, hop) => hop > 0 && label !== labels[hop - 1]).length;
}
