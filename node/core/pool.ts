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

/** A label that is set aside for a lightpath, or that was lately offered to one. */
export interface Flag {
  readonly label: Label;
  readonly lightpath: number;
  readonly sinceMs: number;
}

/** Told when a label has left the Available pool on some fibre, or has come back. */
export type PoolWatcher = (label: Label, back: boolean) => void;

/** The `cycle` of the working fibres. */
export const WORKING = 0;

/** The labels on some fibres of one outgoing link, each Available, Flagged or Used. A label is free while any fibre has it free. */
export class Pool {
  /** For the RSBs that hold a label here and nowhere else, so that they need no list of their own. */
  readonly alone: readonly Pool[] = [this];
  readonly watchers: PoolWatcher[] = [];
  /** Fibres handed out, at index label − 1. */
  private readonly taken: Uint16Array;
  private readonly freeSet: MutableLabelSet;
  private inUse = 0;
  private integralMs = 0;
  private changedMs = 0;

  /** @param cycle The p-cycle that these fibres are spare for. */
  constructor(
    readonly to: NodeIndex,
    readonly link: Link,
    readonly fibres: number,
    readonly cycle: number,
    private readonly clock: Pick<Host, 'now'>,
  ) {
    this.taken = new Uint16Array(link.channels);
    this.freeSet = allLabels(fibres > 0 ? link.channels : 0);
  }

  /** A live view: copy it to keep it. */
  get free(): LabelSet {
    return this.freeSet;
  }

  freeFibres(label: Label): number {
    return this.fibres - (this.taken[label - 1] ?? this.fibres);
  }

  /** Available → Used on one fibre, unless none has it free. */
  take(label: Label): boolean {
    if (!this.lock(label)) return false;
    this.use(1);
    return true;
  }

  give(label: Label): void {
    this.use(-1);
    this.unlock(label);
  }

  /** Available → Flagged on one fibre: no one else can have it, but it carries no light. */
  lock(label: Label): boolean {
    if (!hasLabel(this.freeSet, label)) return false;
    const taken = (this.taken[label - 1] as number) + 1;
    this.taken[label - 1] = taken;
    if (taken === this.fibres) removeLabel(this.freeSet, label);
    for (const watcher of this.watchers) watcher(label, false);
    return true;
  }

  unlock(label: Label): void {
    const taken = this.taken[label - 1];
    if (!taken) throw new RangeError(`Label ${label} was given back but never taken`);
    this.taken[label - 1] = taken - 1;
    addLabel(this.freeSet, label);
    for (const watcher of this.watchers) watcher(label, true);
  }

  takenFibres(): number[] {
    return Array.from(this.taken);
  }

  /** The labels in use, integrated over all time so far. */
  busyMs(): number {
    return this.integralMs + this.inUse * (this.clock.now() - this.changedMs);
  }

  private use(by: number): void {
    this.integralMs = this.busyMs();
    this.changedMs = this.clock.now();
    this.inUse += by;
  }
}
