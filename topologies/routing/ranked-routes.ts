import type { NodeIndex, Route } from '../network.js';
import type { ShortestPathTree } from './shortest-path-tree.js';

/** Numbers the routes of a tree, so that one of billions can be picked without listing the others. */
export class RankedRoutes {
  /** Big integers, because the counts in a large grid are beyond what a double holds exactly. */
  private readonly counts: bigint[];
  /** All predecessor lists end to end, since a simulation holds one tree for every node. */
  private readonly predecessors: Int32Array;
  private readonly listStarts: Int32Array;

  constructor({ order, predecessors }: ShortestPathTree) {
    this.counts = predecessors.map(() => 0n);
    for (const node of order) {
      const counts = (predecessors[node] ?? []).map((predecessor) => this.count(predecessor));
      this.counts[node] = counts.length === 0 ? 1n : counts.reduce((sum, count) => sum + count);
    }
    this.predecessors = Int32Array.from(predecessors.flat());
    this.listStarts = new Int32Array(predecessors.length + 1);
    let end = 0;
    for (const [node, list] of predecessors.entries()) {
      end += list.length;
      this.listStarts[node + 1] = end;
    }
  }

  count(destination: NodeIndex): bigint {
    return this.counts[destination] ?? 0n;
  }

  /** @param rank From 0 to `count(destination) - 1`. */
  route(destination: NodeIndex, rank: bigint): Route {
    const backwards = [destination];
    let remaining = rank;
    for (let node = destination; this.listStarts[node] !== this.listStarts[node + 1]; backwards.push(node)) {
      let slot = this.listStarts[node] as number;
      const lastSlot = (this.listStarts[node + 1] as number) - 1;
      for (; slot < lastSlot; slot++) {
        const count = this.count(this.predecessors[slot] as NodeIndex);
        if (remaining < count) break;
        remaining -= count;
      }
      node = this.predecessors[slot] as NodeIndex;
    }
    return backwards.reverse();
  }
}
