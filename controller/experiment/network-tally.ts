import { Histogram } from '../../node/core/histogram.js';
import { controlLinks, peerName } from '../../node/core/peers.js';
import type { Settings } from '../../proto/commands.js';
import type { Collision, Reading } from '../../proto/reports.js';
import { adjacencies, type Network, type NodeIndex, nodeId } from '../../topologies/network.js';
import { durationsOf } from './outcome-tally.js';
import type { Result } from './result.js';
import { ratio, roundMs } from './rounding.js';

interface LinkTally {
  readonly capacity: number;
  collisions: number;
  busyMs: number;
  fragmentedMs: number;
  spanMs: number;
}

/** What happened on the links and in the nodes, over all replications. */
export class NetworkTally {
  readonly lateness: Histogram = new Histogram();
  /** Of the events in `lateness`, those that ran out of order. */
  reordered = 0;
  collidedRequests = 0;
  private readonly processing = new Map<string, Histogram>();
  /** By the node that a link leaves, then the node that it enters. */
  private readonly links: readonly ReadonlyMap<NodeIndex, LinkTally>[];
  private latencies: { readonly from: number; readonly to: number; readonly realMs: number }[] = [];
  private readonly messageSums = new Map<string, { count: number; bytes: number }>();
  private readonly counterSums: Map<string, number>;

  constructor(
    private readonly network: Network,
    counters: readonly string[],
  ) {
    this.counterSums = new Map(counters.map((name) => [name, 0]));
    this.links = network.nodes.map((_, from) => {
      const outgoing = adjacencies(network, from).filter((adjacency) => adjacency.outgoing);
      const empty = { collisions: 0, busyMs: 0, fragmentedMs: 0, spanMs: 0 };
      return new Map(
        outgoing.map(({ neighbour, link }) => [
          neighbour,
          { capacity: link.channels * link.fibres, ...empty },
        ]),
      );
    });
  }

  addCollision({ from, to }: Collision): void {
    this.link(from, to).collisions++;
  }

  /** From the readings at the last outcome, while the network is still loaded. */
  addUse(readings: readonly (Reading | undefined)[]): void {
    this.latencies = readings.flatMap(
      (reading, from) => reading?.latencies.map((latency) => ({ from, ...latency })) ?? [],
    );
    for (const [from, reading] of readings.entries()) {
      if (reading === undefined) continue;
      const { links, spanMs, lateMs } = reading;
      for (const { to, busyMs, fragmentedMs } of links) {
        this.link(from, to).fragmentedMs += fragmentedMs;
        this.link(from, to).busyMs += busyMs;
        this.link(from, to).spanMs += spanMs;
      }
      for (const { value, count } of lateMs) this.lateness.add(value, count);
      this.reordered += reading.reordered;
      for (const { name, bins } of reading.processingMs) {
        const histogram = this.processing.get(name) ?? new Histogram();
        for (const { value, count } of bins) histogram.add(value, count);
        this.processing.set(name, histogram);
      }
    }
  }

  /** From the readings after the last teardown, so that every counted lightpath is there in full. */
  addSignalling(readings: readonly (Reading | undefined)[]): void {
    for (const { messages, counters } of readings.filter((reading) => reading !== undefined)) {
      for (const { name, count, bytes } of messages) {
        const sum = this.messageSums.get(name) ?? { count: 0, bytes: 0 };
        this.messageSums.set(name, { count: sum.count + count, bytes: sum.bytes + bytes });
      }
      for (const { name, value } of counters)
        this.counterSums.set(name, (this.counterSums.get(name) ?? 0) + value);
    }
  }

  /** Lists every direction of every link, the most contended first. */
  contention(): Result['contention'] {
    const links = this.links.flatMap((outgoing, from) =>
      [...outgoing].map(([to, { collisions, busyMs, spanMs, capacity }]) => ({
        from: nodeId(this.network, from),
        to: nodeId(this.network, to),
        collisions,
        utilisation: Math.round(1e6 * ratio(busyMs, spanMs * capacity)) / 1e6,
      })),
    );
    return {
      collisions: links.reduce((sum, { collisions }) => sum + collisions, 0),
      collidedRequests: this.collidedRequests,
      links: links.sort((a, b) => b.collisions - a.collisions || b.utilisation - a.utilisation),
    };
  }

  /** The mean over time and over the directions of all links. */
  fragmentation(): number {
    const links = this.links.flatMap((outgoing) => [...outgoing.values()]);
    const sum = (key: keyof LinkTally): number => links.reduce((total, link) => total + link[key], 0);
    return Math.round(1e6 * ratio(sum('fragmentedMs'), sum('spanMs'))) / 1e6;
  }

  /** The links on which a frame really takes longer than the model allows it. */
  slowLinks(settings: Settings, dilation: number): string[] {
    const { network } = this;
    return this.latencies.flatMap(({ from, to, realMs }) => {
      const link = controlLinks(network, settings, from).find(({ peer }) => peer === to);
      if (link === undefined || from > to || realMs <= link.delayMs * dilation) return [];
      return [
        `${peerName(network, from)}-${peerName(network, to)} (${realMs.toPrecision(2)} ms for ${roundMs(link.delayMs * dilation)})`,
      ];
    });
  }

  messages(): Result['messages'] {
    return inOrderOfName(this.messageSums, ({ count, bytes }) => (bytes > 0 ? { count, bytes } : { count }));
  }

  processingMs(): Result['processingMs'] {
    return inOrderOfName(this.processing, (histogram) => ({
      count: histogram.count,
      ...durationsOf(histogram),
    }));
  }

  counters(): Result['counters'] {
    return Object.fromEntries([...this.counterSums].map(([name, value]) => [name, roundMs(value)]));
  }

  private link(from: NodeIndex, to: NodeIndex): LinkTally {
    const link = this.links[from]?.get(to);
    if (link === undefined)
      throw new RangeError(`A node reported on a link from ${from} to ${to}, which does not exist`);
    return link;
  }
}

function inOrderOfName<Sum, Shown>(
  sums: ReadonlyMap<string, Sum>,
  show: (sum: Sum) => Shown,
): Record<string, Shown> {
  const sorted = [...sums].sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(sorted.map(([name, sum]) => [name, show(sum)]));
}
