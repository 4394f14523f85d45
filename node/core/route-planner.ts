import type { ErrorSpec } from '../../proto/messages.js';
import { type Route, routeLinks } from '../../topologies/network.js';
import { kShortestRoutes } from '../../topologies/routing/k-shortest.js';
import { Router } from '../../topologies/routing/router.js';
import type { LocalNode } from './local-node.js';
import type { Origin } from './origin.js';

/** A source's choice of routes, on the topology as it has heard of it. */
export class RoutePlanner {
  private router: Router | undefined;
  private revision = 0;
  /** The k shortest routes, by the first of them. */
  private alternatives = new WeakMap<Route, readonly Route[]>();

  constructor(private readonly node: LocalNode) {}

  /** A route that the user gave is kept or fails. Only restoration leaves it. */
  first(origin: Origin): Route | undefined {
    const { network, view } = this.node;
    const { destination, tie, route } = origin.request;
    if (!isBound(origin)) return this.currentRouter().route(destination, tie);
    return routeLinks(network, route).every(view.isUp) ? route : undefined;
  }

  /** After blocking: the shortest of the k routes that avoids every link named so far, or else each in its turn. */
  next(origin: Origin): Route | undefined {
    const first = this.first(origin);
    if (first === undefined || isBound(origin)) return first;
    const routes = this.alternativesTo(first);
    const { blockages } = origin;
    return (
      routes.find((route) => !blockages.some((error) => crosses(route, error))) ??
      routes[blockages.length % routes.length]
    );
  }

  private alternativesTo(first: Route): readonly Route[] {
    const { network, view, settings } = this.node;
    const routes =
      this.alternatives.get(first) ??
      kShortestRoutes(network, first, settings.routing.paths, settings.routing.metric, view.isUp);
    this.alternatives.set(first, routes);
    return routes;
  }

  private currentRouter(): Router {
    const { network, index, settings, view } = this.node;
    if (this.router === undefined || this.revision !== view.revision) {
      this.router = new Router(network, index, settings.routing, view.isUp);
      this.revision = view.revision;
      this.alternatives = new WeakMap();
    }
    return this.router;
  }
}

function isBound({ request, cutMs }: Origin): boolean {
  return request.route.length > 0 && cutMs === undefined;
}

function crosses(route: Route, { node, neighbour }: ErrorSpec): boolean {
  const hop = route.indexOf(node);
  return hop >= 0 && (route[hop + 1] === neighbour || route[hop - 1] === neighbour);
}
