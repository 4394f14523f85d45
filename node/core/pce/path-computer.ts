import type { Settings } from '../../../proto/commands.js';
import type { PcReq } from '../../../proto/pce-messages.js';
import { type Network, type NodeIndex, type Route, routeLinks } from '../../../topologies/network.js';
import { RouteBook } from '../route-book.js';
import type { TopologyView } from '../topology-view.js';
import type { ResourceDatabase } from './resource-database.js';

/** The PCE's choice among the k shortest routes. */
export class PathComputer {
  private readonly books: readonly RouteBook[];

  constructor(
    private readonly network: Network,
    private readonly routing: Settings['routing'],
    view: TopologyView,
    private readonly resources: ResourceDatabase,
  ) {
    this.books = network.nodes.map((_, source) => new RouteBook(network, source, routing, view));
  }

  /**
   * The shortest route that has room, and among equally short ones the one with most. If none has, the shortest:
   * the reports may be behind, and it is for signalling to block.
   */
  route({ lsp, tie, blockages }: PcReq): Route {
    const book = this.books[lsp.route[0] as NodeIndex];
    const first = book?.shortest(lsp.route.at(-1) as NodeIndex, tie);
    if (book === undefined || first === undefined) return [];
    if (blockages.length === 0 && this.network.routes.includes(first)) return first;
    const routes = book.open(first, blockages);
    const [best] = routes
      .map((route) => ({
        route,
        cost: this.cost(route),
        room: this.resources.room(route, lsp),
      }))
      .filter(({ room }) => room > 0)
      .sort((a, b) => a.cost - b.cost || b.room - a.room);
    return best?.route ?? (routes[0] as Route);
  }

  private cost(route: Route): number {
    if (this.routing.metric === 'hops') return route.length;
    return routeLinks(this.network, route).reduce((sum, { km }) => sum + km, 0);
  }
}
