import { type Route, routeLinks } from '../../topologies/network.js';
import type { LocalNode } from './local-node.js';
import type { Origin } from './origin.js';
import { slotsOn } from './reach.js';
import { RouteBook } from './route-book.js';

/** A source's choice of routes, on the topology as it has heard of it. */
export class RoutePlanner {
  private readonly book: RouteBook;

  constructor(private readonly node: LocalNode) {
    this.book = new RouteBook(node.network, node.index, node.settings.routing, node.view);
  }

  /** A route that the user gave is kept or fails. Only restoration leaves it. */
  first(origin: Origin): Route | undefined {
    const { destination, tie, route } = origin.request;
    if (!isBound(origin)) return this.book.shortest(destination, tie);
    return this.isUp(route) ? route : undefined;
  }

  isUp(route: Route): boolean {
    return routeLinks(this.node.network, route).every(this.node.view.isUp);
  }

  /** Infinity if the route is beyond the reach of the request's bit rate. */
  slots({ request }: Origin, route: Route): number {
    return slotsOn(this.node.network, this.node.settings.spectrum, request, route);
  }

  reaches(origin: Origin, route: Route): boolean {
    return Number.isFinite(this.slots(origin, route));
  }

  /** After blocking. */
  next(origin: Origin): Route | undefined {
    const first = this.first(origin);
    if (first === undefined || isBound(origin)) return first;
    return this.book.open(first, origin.blockages).find((route) => this.reaches(origin, route)) ?? first;
  }
}

/** Whether the source must keep to the route that came with the request. */
export function isBound({ request, cutMs }: Origin): boolean {
  return request.route.length > 0 && cutMs === undefined;
}
