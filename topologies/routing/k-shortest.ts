import { type Network, type NodeIndex, type Route, routeLinks } from '../network.js';
import { Router } from './router.js';
import type { LinkFilter, RoutingPolicy } from './shortest-path-tree.js';

/** Up to `k` loop-free routes: `first`, and the shortest others between its ends, shorter first (Yen, 1971). */
export function kShortestRoutes(
  network: Network,
  first: Route,
  k: number,
  metric: RoutingPolicy['metric'],
  usable: LinkFilter,
): Route[] {
  const unpinned = { ...network, routes: [] };
  const destination = first.at(-1) as NodeIndex;
  const routes = [first];
  const candidates = new Map<string, { route: Route; cost: number; km: number }>();
  while (routes.length < k) {
    const latest = routes.at(-1) as Route;
    for (let hop = 0; hop < latest.length - 1; hop++) {
      const root = latest.slice(0, hop);
      const spur = latest[hop] as NodeIndex;
      const sharing = routes.filter(
        (route) => route[hop] === spur && root.every((node, index) => route[index] === node),
      );
      const open: LinkFilter = (link, from) => {
        const to = link.a === from ? link.b : link.a;
        return (
          usable(link, from) &&
          !root.includes(to) &&
          !(from === spur && sharing.some((route) => route[hop + 1] === to))
        );
      };
      const rest = new Router(unpinned, spur, { metric, ties: 'fixed' }, open).route(destination, 0);
      if (rest === undefined) continue;
      const route = [...root, ...rest];
      const km = routeLinks(network, route).reduce((sum, link) => sum + link.km, 0);
      candidates.set(route.join(), { route, km, cost: metric === 'km' ? km : route.length });
    }
    const [best] = [...candidates.values()].sort((a, b) => a.cost - b.cost || a.km - b.km);
    if (best === undefined) break;
    candidates.delete(best.route.join());
    routes.push(best.route);
  }
  return routes;
}
