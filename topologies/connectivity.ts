import { adjacencies, type Network, type NodeIndex } from './network.js';

/** A source and a destination with no route between them, if the network has such a pair. */
export function unreachablePair(network: Network): [NodeIndex, NodeIndex] | undefined {
  // Every node reaches every other exactly when node 0 reaches all and all reach node 0.
  const destination = firstUnreached(network, 'downstream');
  if (destination !== undefined) return [0, destination];
  const source = firstUnreached(network, 'upstream');
  return source === undefined ? undefined : [source, 0];
}

/** The number of nodes in each part that links hold together, whichever way their light goes. Largest first. */
export function partSizes(network: Network): number[] {
  const unreached = new Set(network.nodes.keys());
  const sizes: number[] = [];
  for (const start of unreached) {
    const part = [start];
    unreached.delete(start);
    for (const node of part) {
      for (const { neighbour } of adjacencies(network, node))
        if (unreached.delete(neighbour)) part.push(neighbour);
    }
    sizes.push(part.length);
  }
  return sizes.sort((a, b) => b - a);
}

function firstUnreached(network: Network, direction: 'downstream' | 'upstream'): NodeIndex | undefined {
  const reached = new Set<NodeIndex>([0]);
  for (const node of reached) {
    for (const { neighbour, link, outgoing } of adjacencies(network, node)) {
      if (!link.oneWay || outgoing === (direction === 'downstream')) reached.add(neighbour);
    }
  }
  const node = network.nodes.findIndex((_node, index) => !reached.has(index));
  return node === -1 ? undefined : node;
}
