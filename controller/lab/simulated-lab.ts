import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Core } from '../../node/core/core.js';
import type { Task } from '../../node/core/host.js';
import { Journal } from '../../node/core/journal.js';
import { pceOf } from '../../node/core/peers.js';
import { schemeNamed } from '../../node/schemes/registry.js';
import type { Command, Question, Settings } from '../../proto/commands.js';
import type { Answers } from '../../proto/reports.js';
import type { Network, NodeIndex } from '../../topologies/network.js';
import type { Lab, Mode, NodeStatus, ProcessStatus } from './lab.js';
import { LabBase } from './lab-base.js';
import { LabError } from './lab-error.js';
import { VirtualNetwork } from './virtual-network.js';

/** A few hundredths of a second, after which signals, sockets and the progress bar get their turn. */
const EVENTS_PER_TURN = 50_000;

export interface SimulatorOptions {
  /** Keep the latest messages, for `GetTrace`. */
  readonly traces?: boolean;
  /** Pass every message through the protobuf codec. */
  readonly encode?: boolean;
}

/** The lab in virtual time. */
export class SimulatedLab extends LabBase implements Lab {
  readonly mode: Mode = 'simulate';
  readonly dilation: number = 1;
  readonly leadMs: number = 0;
  private readonly journals: readonly Journal[];
  private world: VirtualNetwork;
  private running = false;

  constructor(
    network: Network,
    settings: Settings,
    private readonly options: SimulatorOptions = {},
  ) {
    super(network, settings);
    this.journals = options.traces ? Array.from({ length: pceOf(network) + 1 }, () => new Journal()) : [];
    this.world = this.createWorld();
  }

  start(): Promise<void> {
    return this.openPce();
  }

  async configure(settings: Settings): Promise<void> {
    this.settings = settings;
    this.world = this.createWorld();
    await this.openPce();
  }

  async close(): Promise<void> {
    this.waiters.fail(new LabError('lab-closed', 'The lab was closed.'));
  }

  nodes(): NodeStatus[] {
    return this.network.nodes.map(({ id }) => ({ id, pid: null, status: 'up' }));
  }

  pce(): ProcessStatus | undefined {
    return this.settings.pce && { pid: null, status: 'up' };
  }

  command(node: NodeIndex, command: Command): void {
    (this.world.cores[node] as Core).command(command);
  }

  async ask<Q extends Question>(node: NodeIndex, question: Q): Promise<Answers[Q['type']]> {
    return (this.world.cores[node] as Core).answer(question);
  }

  now(): number {
    return this.world.nowMs;
  }

  schedule(atMs: number, task: Task): void {
    this.world.schedule(atMs, task);
  }

  until(done: () => boolean, signal?: AbortSignal): Promise<void> {
    const waiting = this.waiters.add(done, signal);
    if (!this.running) void this.run();
    return waiting;
  }

  async settle(limitMs: number): Promise<number | undefined> {
    const { world } = this;
    const deadlineMs = world.nowMs + limitMs;
    await this.until(() => world.quiet || world.nextMs > deadlineMs);
    return world.quiet ? world.sent : undefined;
  }

  private async run(): Promise<void> {
    this.running = true;
    try {
      while (this.waiters.size > 0) {
        this.runTurn();
        // Whoever was woken acts now, at the very instant that it waited for.
        await nextTurn();
      }
    } catch (error) {
      this.waiters.fail(error);
    }
    this.running = false;
  }

  private runTurn(): void {
    const { world, waiters } = this;
    for (let event = 0; event < EVENTS_PER_TURN; event++) {
      if (waiters.check()) return;
      if (!world.step())
        throw new Error('The simulation ran out of events while something was still awaited');
    }
  }

  private createWorld(): VirtualNetwork {
    const { network, settings, journals } = this;
    return new VirtualNetwork({
      network,
      settings,
      findScheme: schemeNamed,
      changes: this.standingChanges(),
      journals,
      encode: this.options.encode ?? false,
      hear: (report, node) => this.hear(report, node),
    });
  }
}
