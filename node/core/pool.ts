import {
  addLabel,
  allLabels,
  hasLabel,
  type Label,
  type LabelSet,
  type MutableLabelSet,
  removeLabel,
} from '../../proto/label-set.js';
import type { Link, NodeIndex } from '../../topologies/network.js';
import type { Host } from './host.js';

/** The labels of one outgoing link. A label is free while any fibre has it free. */
export class Pool {
  /** Fibres handed out, at index label − 1. */
  private readonly taken: Uint16Array;
  private readonly freeSet: MutableLabelSet;
  private inUse = 0;
  private integralMs = 0;
  private changedMs = 0;

  constructor(
    readonly to: NodeIndex,
    readonly link: Link,
    private readonly clock: Pick<Host, 'now'>,
  ) {
    this.taken = new Uint16Array(link.channels);
    this.freeSet = allLabels(link.channels);
  }

  /** A live view: copy it to keep it. */
  get free(): LabelSet {
    return this.freeSet;
  }

  freeFibres(label: Label): number {
    return this.link.fibres - (this.taken[label - 1] ?? this.link.fibres);
  }

  /** Takes the label on one fibre, unless none has it free. */
  take(label: Label): boolean {
    if (!hasLabel(this.freeSet, label)) return false;
    if (this.change(label, 1) === this.link.fibres) removeLabel(this.freeSet, label);
    return true;
  }

  give(label: Label): void {
    if (!this.taken[label - 1]) throw new RangeError(`Label ${label} was given back but never taken`);
    this.change(label, -1);
    addLabel(this.freeSet, label);
  }

  takenFibres(): number[] {
    return Array.from(this.taken);
  }

  /** The labels in use, integrated over all time so far. */
  busyMs(): number {
    return this.integralMs + this.inUse * (this.clock.now() - this.changedMs);
  }

  private change(label: Label, by: number): number {
    this.integralMs = this.busyMs();
    this.changedMs = this.clock.now();
    this.inUse += by;
    const taken = (this.taken[label - 1] as number) + by;
    this.taken[label - 1] = taken;
    return taken;
  }
}
