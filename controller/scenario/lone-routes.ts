import { adjacencies, type Link, type Network, type NodeIndex } from '../../topologies/network.js';

/** Whether the network leaves no choice of route: it is a tree, or a one-way ring on which trees may hang. */
export function hasLoneRoutes(network: Network): boolean {
  const left = new Set<Link>(network.links);
  const linksAt = (node: NodeIndex): Link[] =>
    adjacencies(network, node).flatMap(({ link }) => (left.has(link) ? [link] : []));
  // A node with one link is on no route between two others, so it can go without changing the answer.
  const pending = [...network.nodes.keys()];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    const [link, another] = linksAt(node);
    if (link === undefined || another !== undefined) continue;
    left.delete(link);
    pending.push(link.a === node ? link.b : link.a);
  }
  const core = [...left];
  return core.every(({ oneWay }) => oneWay) && new Set(core.map(({ a }) => a)).size === core.length;
}
