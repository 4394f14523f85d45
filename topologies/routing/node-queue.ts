import type { NodeIndex } from '../network.js';

interface Entry {
  readonly node: NodeIndex;
  readonly cost: number;
}

/** A binary heap that yields the cheapest node first. */
export class NodeQueue {
  private readonly heap: Entry[] = [];

  push(node: NodeIndex, cost: number): void {
    let slot = this.heap.length;
    while (slot > 0 && this.costAt((slot - 1) >> 1) > cost) {
      const parent = (slot - 1) >> 1;
      this.heap[slot] = this.heap[parent] as Entry;
      slot = parent;
    }
    this.heap[slot] = { node, cost };
  }

  pop(): NodeIndex | undefined {
    const cheapest = this.heap[0];
    const last = this.heap.pop();
    if (last === undefined || last === cheapest) return cheapest?.node;
    let slot = 0;
    for (;;) {
      const left = 2 * slot + 1;
      const child = this.costAt(left + 1) < this.costAt(left) ? left + 1 : left;
      if (this.costAt(child) >= last.cost) break;
      this.heap[slot] = this.heap[child] as Entry;
      slot = child;
    }
    this.heap[slot] = last;
    return cheapest?.node;
  }

  private costAt(slot: number): number {
    return this.heap[slot]?.cost ?? Number.POSITIVE_INFINITY;
  }
}
