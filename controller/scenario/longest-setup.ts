import type { Settings } from '../../proto/commands.js';
import { type Network, type NodeIndex, roundTripMs } from '../../topologies/network.js';
import { Router } from '../../topologies/routing/router.js';

/**
 * About how long the slowest attempt takes on an idle network. The farthest pair is found in two sweeps, from the first
 * node and then from the node farthest from that, which is exact on a tree and close on other networks.
 */
export function longestSetupMs(
  network: Network,
  { routing, pce }: Pick<Settings, 'routing' | 'pce'>,
): number {
  const farthestFrom = (source: NodeIndex): { node: NodeIndex; ms: number } => {
    const router = new Router(network, source, routing);
    let farthest = { node: source, ms: 0 };
    for (const node of network.nodes.keys()) {
      const route = router.route(node, 0);
      const ms = route ? roundTripMs(network, route) + 2 * (route.length - 1) * network.processingMs : 0;
      if (ms > farthest.ms) farthest = { node, ms };
    }
    return farthest;
  };
  const first = farthestFrom(0);
  const askingMs = pce && routing.by === 'pce' ? 2 * pce.delayMs : 0;
  return Math.max(first.ms, farthestFrom(first.node).ms) + network.switchMs + askingMs;
}
