import { Random } from '../../node/core/random.js';
import type { Route } from '../../topologies/network.js';
import type { Draw, RequestStream, Traffic } from './traffic.js';

const ANY_ROUTE: Route = [];

export interface PoissonParameters {
  readonly nodes: number;
  readonly arrivalsPerMs: number;
  readonly holdingMs: number;
  readonly requests: number;
  readonly warmup: number;
}

/** Poisson arrivals between uniformly drawn pairs, with exponential holding times. */
export class PoissonTraffic implements Traffic {
  readonly warmup: number;
  readonly requests: number;
  readonly memory: number;

  constructor(private readonly parameters: PoissonParameters) {
    this.warmup = parameters.warmup;
    this.requests = parameters.requests;
    this.memory = parameters.arrivalsPerMs * parameters.holdingMs;
  }

  stream({ seed, replication, firstLightpath, startMs }: Draw): RequestStream {
    const { nodes, arrivalsPerMs, holdingMs } = this.parameters;
    // A stream for each quantity: a change of load then leaves the pairs and the holding times as they were.
    const gaps = new Random(seed, replication, 'arrivals');
    const pairs = new Random(seed, replication, 'pairs');
    const holdings = new Random(seed, replication, 'holding');
    const ties = new Random(seed, replication, 'ties');
    const end = firstLightpath + this.warmup + this.requests;
    let lightpath = firstLightpath;
    let elapsedMs = 0;
    return () => {
      if (lightpath === end) return undefined;
      elapsedMs += gaps.exponential(1 / arrivalsPerMs);
      const source = pairs.below(nodes);
      return {
        type: 'Request',
        lightpath: lightpath++,
        atMs: startMs + elapsedMs,
        source,
        destination: (source + 1 + pairs.below(nodes - 1)) % nodes,
        holdingMs: holdings.exponential(holdingMs),
        tie: ties.next(),
        route: ANY_ROUTE,
      };
    };
  }
}
