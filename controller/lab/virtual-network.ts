import type { Core } from '../../node/core/core.js';
import { createCore } from '../../node/core/create-core.js';
import { EventQueue } from '../../node/core/event-queue.js';
import type { Host, Task } from '../../node/core/host.js';
import type { Journal } from '../../node/core/journal.js';
import type { SchemeFinder } from '../../node/core/mixed-protocol.js';
import { type ControlLink, controlLinks, peersOf } from '../../node/core/peers.js';
import type { Settings } from '../../proto/commands.js';
import type { LinkChange, Message } from '../../proto/messages.js';
import type { Report } from '../../proto/reports.js';
import { decodeFrame, encodeFrame } from '../../proto/signalling-codec.js';
import type { Network, NodeIndex } from '../../topologies/network.js';
import type { ReportListener } from './lab.js';

export interface VirtualParts {
  readonly network: Network;
  readonly settings: Settings;
  readonly findScheme: SchemeFinder;
  readonly changes: readonly LinkChange[];
  readonly journals: readonly Journal[];
  /** Passes every message through the protobuf codec, as the real links do. */
  readonly encode: boolean;
  readonly hear: ReportListener;
}

interface Delivery {
  readonly from: NodeIndex;
  readonly to: NodeIndex;
  readonly message: Message;
  readonly sentMs: number;
}

/** Every node core in one process, joined by a virtual clock. */
export class VirtualNetwork {
  /** Messages are few and soon due, and timers many and far off. Kept apart, the busy heap stays shallow. */
  readonly deliveries: EventQueue<Delivery> = new EventQueue();
  private readonly timers = new EventQueue<Task>();
  readonly cores: readonly Core[];
  nowMs = 0;
  sent = 0;

  constructor(readonly parts: VirtualParts) {
    this.cores = peersOf(parts.network, parts.settings).map((index) =>
      createCore({ ...parts, index, host: new VirtualHost(this, index), journal: parts.journals[index] }),
    );
    for (const [index, core] of this.cores.entries())
      for (const { peer } of controlLinks(parts.network, parts.settings, index)) core.connected(peer);
  }

  get quiet(): boolean {
    return this.deliveries.size === 0 && !this.cores.some((core) => core.busy);
  }

  get nextMs(): number {
    return Math.min(this.timers.nextMs, this.deliveries.nextMs);
  }

  schedule(atMs: number, task: Task): void {
    this.timers.push(Math.max(atMs, this.nowMs), task);
  }

  /** Runs the next event; false if there is none. Within one instant, messages come before timers. */
  step(): boolean {
    const { deliveries, timers } = this;
    if (timers.nextMs < deliveries.nextMs) {
      this.nowMs = timers.nextMs;
      (timers.pop() as Task).fire();
    } else {
      if (deliveries.size === 0) return false;
      this.nowMs = deliveries.nextMs;
      const { from, to, message, sentMs } = deliveries.pop() as Delivery;
      (this.cores[to] as Core).receive(message, from, sentMs);
    }
    return true;
  }
}

class VirtualHost implements Host {
  private readonly links: readonly ControlLink[];

  constructor(
    private readonly world: VirtualNetwork,
    private readonly index: NodeIndex,
  ) {
    this.links = controlLinks(world.parts.network, world.parts.settings, index);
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
    const bytes = world.parts.encode
      ? encodeFrame({ sentMs: world.nowMs, lagMs: 0, generation: 0, message })
      : undefined;
    world.sent++;
    world.deliveries.push(world.nowMs + this.delayMs(to), {
      from: this.index,
      to,
      message: bytes ? decodeFrame(bytes).message : message,
      sentMs: world.nowMs,
    });
    return bytes ? bytes.length : 0;
  }

  report(report: Report): void {
    this.world.parts.hear(report, this.index);
  }

  private delayMs(to: NodeIndex): number {
    for (const { peer, delayMs } of this.links) if (peer === to) return delayMs;
    throw new RangeError(`Node ${this.index} sent to node ${to}, which is no neighbour`);
  }
}
