import {
  adjacencies,
  type Network,
  type NodeIndex,
  nodeId,
  type Route,
} from '../../../topologies/network.js';

/** The one-way ring of a network. Whatever else there is hangs on its nodes by two-way links. */
export class Ring {
  /** The next node in the direction of the light, and the one before. */
  private readonly after = new Map<NodeIndex, NodeIndex>();
  private readonly before = new Map<NodeIndex, NodeIndex>();

  constructor(private readonly network: Network) {
    for (const { a, b } of network.links.filter(({ oneWay }) => oneWay)) {
      this.after.set(a, b);
      this.before.set(b, a);
    }
  }

  get exists(): boolean {
    return this.after.size > 0;
  }

  /** Whether light goes from one node to the other on the ring. */
  carries(from: NodeIndex, to: NodeIndex): boolean {
    return this.after.get(from) === to;
  }

  links(): [from: NodeIndex, to: NodeIndex][] {
    return [...this.after];
  }

  has(node: NodeIndex): boolean {
    return this.after.has(node);
  }

  /** The same route but for its part on the ring, which goes the other way round. */
  otherWayRound(route: Route): Route {
    const entry = route.findIndex((node) => this.has(node));
    const exit = route.findLastIndex((node) => this.has(node));
    if (entry === exit) return route;
    const step = this.carries(route[entry] as NodeIndex, route[entry + 1] as NodeIndex)
      ? this.before
      : this.after;
    const arc: NodeIndex[] = [];
    for (let node = route[entry] as NodeIndex; node !== route[exit]; node = step.get(node) as NodeIndex)
      arc.push(node);
    return [...route.slice(0, entry), ...arc, ...route.slice(exit)];
  }

  /** Why the one-way links are not such a ring, if they are not. */
  flaw(): string | undefined {
    const oneWay = this.network.links.filter((link) => link.oneWay);
    const start = oneWay[0]?.a;
    if (start === undefined)
      return 'it has no one-way ring. Take adrenaline or uniring:N, or give the links of a ring `oneWay: true`.';
    let length = 1;
    for (let node = this.after.get(start); node !== start; node = this.after.get(node), length++) {
      if (node === undefined || length > oneWay.length) break;
    }
    const closed = oneWay.every(({ a, b }) => this.carries(a, b) && this.before.get(b) === a && this.has(b));
    if (!closed || length !== oneWay.length) return 'its one-way links do not form one ring.';
    return this.shortcut();
  }

  private shortcut(): string | undefined {
    const { network } = this;
    for (const start of this.after.keys()) {
      const reached = new Set([start]);
      for (const node of reached) {
        for (const { neighbour, link } of adjacencies(network, node))
          if (!link.oneWay) reached.add(neighbour);
      }
      const other = [...reached].find((node) => node !== start && this.has(node));
      if (other !== undefined)
        return `two-way links join its ring's nodes ${nodeId(network, start)} and ${nodeId(network, other)}, so routes could bypass the ring.`;
    }
    return undefined;
  }
}
