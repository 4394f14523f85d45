/** Flexi-grid: a lightpath takes `width` adjacent labels, and is named by the first. */
import {
  addLabel,
  firstLabel,
  hasLabel,
  type Label,
  type LabelSet,
  type MutableLabelSet,
  NO_LABEL,
  nextLabel,
} from './label-set.js';

export function hasRange(set: LabelSet, first: Label, width: number): boolean {
  for (let label = first; label < first + width; label++) if (!hasLabel(set, label)) return false;
  return true;
}

export function rangesOverlap(a: Label, aWidth: number, b: Label, bWidth: number): boolean {
  return a < b + bWidth && b < a + aWidth;
}

/** Adds to `starts` each label at which `width` adjacent labels of the set begin. */
export function addRangeStarts(starts: MutableLabelSet, set: LabelSet, width: number): void {
  for (let first = firstLabel(set); first !== NO_LABEL; ) {
    const end = nextGap(set, first);
    for (let label = first; label + width <= end; label++) addLabel(starts, label);
    first = nextLabel(set, end);
  }
}

/** The starts of those ranges of `width` that overlap a range of `otherWidth` at one of `otherStarts`. */
export function overlappingStarts(otherStarts: LabelSet, otherWidth: number, width: number): LabelSet {
  if (width === 1 && otherWidth === 1) return otherStarts;
  const starts: MutableLabelSet = [];
  for (let first = firstLabel(otherStarts); first !== NO_LABEL; ) {
    const end = nextGap(otherStarts, first);
    for (let label = Math.max(1, first - width + 1); label < end - 1 + otherWidth; label++)
      addLabel(starts, label);
    first = nextLabel(otherStarts, end);
  }
  return starts;
}

/** The share of a set that lies outside its longest run: 0 if it is in one piece, or empty. */
export function fragmentationOf(set: LabelSet): number {
  let longest = 0;
  let count = 0;
  for (let first = firstLabel(set); first !== NO_LABEL; ) {
    const end = nextGap(set, first);
    longest = Math.max(longest, end - first);
    count += end - first;
    first = nextLabel(set, end);
  }
  return count === 0 ? 0 : 1 - longest / count;
}

/** The lowest label above `after` that the set lacks. */
function nextGap(set: LabelSet, after: Label): Label {
  let mask = -1 << after;
  for (let word = after >> 5; word < set.length; word++) {
    const bits = ~(set[word] as number) & mask;
    if (bits !== 0) return 32 * word + 32 - Math.clz32(bits & -bits);
    mask = -1;
  }
  return 32 * set.length + 1;
}
