import { Histogram } from '../../node/core/histogram.js';
import type { Outcome, Verdict } from '../../proto/reports.js';
import { adjacencies, type Network, type Route } from '../../topologies/network.js';
import { shareInterval } from './interval.js';
import { denoised } from './lightpath-record.js';
import type { Blocking, Counts, Durations } from './result.js';
import { ratio, roundMs } from './rounding.js';

/** The outcomes of one batch of requests, or of a whole replication: one sample for the intervals. */
export type Batch = Record<Verdict, number>;

/** Outcomes in constant memory, over all replications. */
export class OutcomeTally {
  readonly setup: Histogram = new Histogram();
  readonly propagation: Histogram = new Histogram();
  readonly failures: Record<string, number> = {};
  /** The part of the setup delays that the hosts added. */
  hostMs = 0;
  private readonly batches: Batch[] = [];
  private readonly delaysMs: readonly ReadonlyMap<number, number>[];

  constructor(network: Network) {
    this.delaysMs = network.nodes.map(
      (_, node) =>
        new Map(adjacencies(network, node).map(({ neighbour, link }) => [neighbour, link.delayMs])),
    );
  }

  openBatch(): Batch {
    const batch = { established: 0, forward: 0, backward: 0, failed: 0 };
    this.batches.push(batch);
    return batch;
  }

  add(batch: Batch, outcome: Outcome): void {
    batch[outcome.verdict]++;
    if (outcome.verdict === 'established') {
      const propagationMs = this.roundTripMs(outcome.route);
      this.setup.add(denoised(outcome.setupMs, propagationMs));
      this.propagation.add(propagationMs);
      this.hostMs += outcome.hostMs;
    } else if (outcome.verdict === 'failed') {
      this.failures[outcome.reason] = (this.failures[outcome.reason] ?? 0) + 1;
    }
  }

  counts(): Counts {
    const sum = (count: (batch: Batch) => number): number =>
      this.batches.reduce((total, batch) => total + count(batch), 0);
    return {
      offered: sum(offered),
      established: sum((batch) => batch.established),
      forward: sum((batch) => batch.forward),
      backward: sum((batch) => batch.backward),
      failed: sum((batch) => batch.failed),
    };
  }

  blocking(): Blocking {
    return blockingOf(this.batches);
  }

  private roundTripMs(route: Route): number {
    let oneWayMs = 0;
    for (let hop = 1; hop < route.length; hop++) {
      oneWayMs += this.delaysMs[route[hop - 1] as number]?.get(route[hop] as number) as number;
    }
    return 2 * oneWayMs;
  }
}

export function blockingOf(batches: readonly Batch[]): Blocking {
  const share = (hits: (batch: Batch) => number): Blocking['total'] =>
    shareInterval(batches.map((batch) => ({ hits: hits(batch), trials: offered(batch) })));
  return {
    total: share(({ forward, backward }) => forward + backward),
    forward: share(({ forward }) => forward),
    backward: share(({ backward }) => backward),
  };
}

export function durationsOf(histogram: Histogram): Durations {
  return {
    mean: roundMs(ratio(histogram.sum, histogram.count)),
    p50: roundMs(histogram.quantile(0.5)),
    p95: roundMs(histogram.quantile(0.95)),
    p99: roundMs(histogram.quantile(0.99)),
    max: roundMs(histogram.max),
  };
}

function offered({ established, forward, backward, failed }: Batch): number {
  return established + forward + backward + failed;
}
