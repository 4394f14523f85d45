import { EventQueue } from '../../node/core/event-queue.js';
import type { Host, Task } from '../../node/core/host.js';
import type { Journal } from '../../node/core/journal.js';
import { NodeCore } from '../../node/core/node-core.js';
import type { Scheme } from '../../node/core/scheme.js';
import type { Settings } from '../../proto/commands.js';
import type { Message } from '../../proto/messages.js';
import type { Report } from '../../proto/reports.js';
import { decodeFrame, encodeFrame } from '../../proto/signalling-codec.js';
import { type Adjacency, adjacencies, type Network, type NodeIndex } from '../../topologies/network.js';
import type { ReportListener } from './lab.js';

export interface VirtualParts {
  readonly network: Network;
  readonly settings: Settings;
  readonly scheme: Scheme;
  readonly journals: readonly Journal[];
  /** Passes every message through the protobuf codec, as the real links do. */
  readonly encode: boolean;
  readonly hear: ReportListener;
}

/** Every node core in one process, joined by one event queue under a virtual clock. */
export class VirtualNetwork {
  readonly queue: EventQueue<Task> = new EventQueue();
  readonly cores: readonly NodeCore[];
  nowMs = 0;
  sent = 0;
  delivered = 0;

  constructor(readonly parts: VirtualParts) {
    const { network, settings, scheme, journals } = parts;
    this.cores = network.nodes.map(
      (_, index) =>
        new NodeCore({
          index,
          network,
          settings,
          scheme,
          host: new VirtualHost(this, index),
          journal: journals[index],
        }),
    );
  }

  get quiet(): boolean {
    return this.sent === this.delivered && !this.cores.some((core) => core.busy);
  }

  schedule(atMs: number, task: Task): void {
    this.queue.push(Math.max(atMs, this.nowMs), task);
  }

  /** Runs the next event; false if there is none. */
  step(): boolean {
    if (this.queue.size === 0) return false;
    this.nowMs = this.queue.nextMs;
    (this.queue.pop() as Task).fire();
    return true;
  }
}

class VirtualHost implements Host {
  private readonly links: readonly Adjacency[];

  constructor(
    private readonly world: VirtualNetwork,
    private readonly index: NodeIndex,
  ) {
    this.links = adjacencies(world.parts.network, index);
  }

  now(): number {
    return this.world.nowMs;
  }

  lagMs(): number {
    return 0;
  }

  schedule(atMs: number, task: Task): void {
    this.world.schedule(atMs, task);
  }

  send(to: NodeIndex, message: Message): number {
    const { world } = this;
    const bytes = world.parts.encode ? encodeFrame({ sentMs: world.nowMs, lagMs: 0, message }) : undefined;
    const delivery = new Delivery(
      world,
      this.index,
      to,
      bytes ? decodeFrame(bytes).message : message,
      world.nowMs,
    );
    world.sent++;
    world.queue.push(world.nowMs + this.delayMs(to), delivery);
    return bytes ? bytes.length : 0;
  }

  report(report: Report): void {
    this.world.parts.hear(report, this.index);
  }

  private delayMs(to: NodeIndex): number {
    for (const { neighbour, link } of this.links) if (neighbour === to) return link.delayMs;
    throw new RangeError(`Node ${this.index} sent to node ${to}, which is no neighbour`);
  }
}

class Delivery implements Task {
  constructor(
    private readonly world: VirtualNetwork,
    private readonly from: NodeIndex,
    private readonly to: NodeIndex,
    private readonly message: Message,
    private readonly sentMs: number,
  ) {}

  fire(): void {
    this.world.delivered++;
    (this.world.cores[this.to] as NodeCore).receive(this.message, this.from, this.sentMs);
  }
}
