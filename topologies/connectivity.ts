import { adjacencies, type Network, type NodeIndex } from './network.js';

/** A source and a destination with no route between them, if the network has such a pair. */
export function unreachablePair(network: Network): [NodeIndex, NodeIndex] | undefined {
  // Every node reaches every other exactly when node 0 reaches all and all reach node 0.
  const destination = firstUnreached(network, 'downstream');
  if (destination !== undefined) return [0, destination];
  const source = firstUnreached(network, 'upstream');
  return source === undefined ? undefined : [source, 0];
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
