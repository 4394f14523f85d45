import { randomInt } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Task } from '../../node/core/host.js';
import { controlLinks, type Peer, pceOf, peerName, peersOf } from '../../node/core/peers.js';
import { Clock, monotonicMs } from '../../node/host/clock.js';
import { type Command, FIRST_INSTANCE, type Question, type Settings } from '../../proto/commands.js';
import type { Answers } from '../../proto/reports.js';
import type { Network } from '../../topologies/network.js';
import { type External, Fleet } from './fleet.js';
import type { Lab, Mode, NodeStatus, ProcessStatus } from './lab.js';
import { LabBase } from './lab-base.js';
import { LabError, nodeDown } from './lab-error.js';
import { requireMemoryFor } from './memory.js';
import { quietMark } from './quiet-mark.js';

/** Real time that a command gets to reach its node, with room for a busy machine. */
const LEAD_REAL_MS = 150;
/** Starting hundreds at once would keep the controller from answering the first of them. */
const STARTING_AT_ONCE: number = 3 * availableParallelism();
const POLL_REAL_MS = 5;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface ProcessLabOptions {
  readonly dilation?: number;
  /** Keep the latest messages for `GetTrace` and `tap`. */
  readonly traces?: boolean;
  readonly external?: External;
  /** The script of a node process, where it is not ours. */
  readonly entry?: string;
}

/** The lab on the wall clock, with one process for each node. */
export class ProcessLab extends LabBase implements Lab {
  readonly mode: Mode = 'emulate';
  configuring = false;
  private readonly fleet: Fleet;
  private readonly timers = new Set<NodeJS.Timeout>();
  private clock: Clock;
  /** Drawn at random, so that frames from before a restart of the controller are known as such. */
  private generation = randomInt(2 ** 31);
  /** While peers first join, one that leaves has nothing to recover, and a process that ends is a failure to start. */
  private gathering = true;
  private closed: LabError | undefined;

  constructor(
    network: Network,
    settings: Settings,
    private readonly options: ProcessLabOptions = {},
  ) {
    super(network, settings);
    this.clock = new Clock(monotonicMs(), options.dilation ?? 1);
    this.fleet = new Fleet(network, {
      joined: (peer) => this.welcome(peer),
      left: (peer, asked) => this.lose(peer, asked),
      ended: (peer, error) => {
        if (this.gathering) this.waiters.fail(error);
        else if (!this.fleet.find(peer) && !this.isDown(peer)) this.lose(peer, false);
      },
      report: (report, node) => this.hear(report, node),
      heard: () => this.waiters.check(),
    });
  }

  get dilation(): number {
    return this.clock.dilation;
  }

  get leadMs(): number {
    return LEAD_REAL_MS / this.dilation;
  }

  async start(): Promise<void> {
    if (this.options.external === undefined) requireMemoryFor(this.network, this.peers().length);
    this.expectLoss();
    await this.fleet.open(this.options.external, this.options.entry);
    for (const peer of this.peers()) {
      if (!this.fleet.spawn(peer)) break;
      if (peer >= STARTING_AT_ONCE)
        await this.until(() => this.fleet.find(peer - STARTING_AT_ONCE) !== undefined);
    }
    await this.ready();
  }

  async configure(settings: Settings, dilation: number = this.dilation): Promise<void> {
    const pce = pceOf(this.network);
    if (settings.pce && !this.fleet.find(pce) && !this.isDown(pce) && !this.fleet.spawn(pce))
      throw new LabError('node-down', 'This needs a PCE, and none has joined. Start `lambdabed node --pce`.');
    this.configuring = true;
    this.dropTimers();
    this.rewind(settings);
    this.clock = new Clock(monotonicMs(), dilation);
    this.generation++;
    for (const peer of this.peers()) this.sendConfiguration(peer, FIRST_INSTANCE);
    this.expectLoss();
    for (const peer of this.peers()) this.introduce(peer);
    await this.ready();
  }

  async close(): Promise<void> {
    this.closed = new LabError('lab-closed', 'The lab was closed.');
    this.waiters.fail(this.closed);
    this.dropTimers();
    await this.fleet.close();
  }

  nodes(): NodeStatus[] {
    return this.network.nodes.map(({ id }, node) => ({ id, ...this.statusOf(node) }));
  }

  pce(): ProcessStatus | undefined {
    return this.settings.pce && this.statusOf(pceOf(this.network));
  }

  async ask<Q extends Question>(peer: Peer, question: Q): Promise<Answers[Q['type']]> {
    const channel = this.fleet.find(peer);
    if (channel === undefined) throw this.closed ?? nodeDown(peerName(this.network, peer));
    return channel.ask(question);
  }

  now(): number {
    return this.clock.now();
  }

  schedule(atMs: number, task: Task): void {
    const waitMs = Math.min(Math.max(0, Math.ceil(this.clock.realMsUntil(atMs))), LONGEST_TIMER_MS);
    const timer = setTimeout(() => {
      this.timers.delete(timer);
      if (this.now() < atMs) return this.schedule(atMs, task);
      task.fire();
      this.waiters.check();
    }, waitMs);
    this.timers.add(timer);
  }

  async until(done: () => boolean, signal?: AbortSignal): Promise<void> {
    this.requireUsable();
    return this.waiters.add(done, signal);
  }

  /** Two waves with the same counts prove that nothing moved between them (Mattern's four-counter method, 1987). */
  async settle(limitMs: number): Promise<number | undefined> {
    while (this.fleet.awaiting && !this.closed) await sleep(POLL_REAL_MS);
    const deadlineMs = this.now() + limitMs;
    let earlier: number | undefined;
    do {
      this.requireUsable();
      const asked = this.peers().map((peer) =>
        this.fleet
          .find(peer)
          ?.ask({ type: 'GetActivity' })
          .catch(() => undefined),
      );
      const mark = quietMark(await Promise.all(asked));
      if (mark !== undefined && mark === earlier) return mark;
      if (mark === undefined) await sleep(POLL_REAL_MS);
      earlier = mark;
    } while (earlier !== undefined || this.now() < deadlineMs);
    return undefined;
  }

  protected deliver(peer: Peer, command: Command): void {
    this.fleet.find(peer)?.tell(command);
  }

  protected kill(peer: Peer): void {
    this.fleet.kill(peer);
  }

  protected restart(peer: Peer): void {
    this.fleet.restart(peer);
  }

  protected setTap(peer: Peer, on: boolean): void {
    this.fleet.find(peer)?.tell({ type: 'Tap', on });
  }

  private requireUsable(): void {
    const failure = this.closed ?? this.breakdown;
    if (failure !== undefined) throw failure;
  }

  private peers(): Peer[] {
    return peersOf(this.network, this.settings);
  }

  private async ready(): Promise<void> {
    await this.until(() => this.peers().every((peer) => this.statusOf(peer).status !== 'starting'));
    this.gathering = false;
    this.configuring = false;
    await this.openPce();
  }

  private statusOf(peer: Peer): ProcessStatus {
    const pid = this.fleet.find(peer)?.pid ?? null;
    return { pid, status: this.isDown(peer) ? 'down' : this.isReady(peer) ? 'up' : 'starting' };
  }

  /** A node need not reach a neighbour that is down or still recovering, nor the PCE, whose own readiness covers that link. */
  private isReady(peer: Peer): boolean {
    const { network, settings, fleet, generation } = this;
    const status = fleet.find(peer)?.status;
    const isExcused = (other: Peer): boolean =>
      other === pceOf(network) || this.isDown(other) || this.isRecovering(other);
    return (
      status?.generation === generation &&
      !status.recovering &&
      controlLinks(network, settings, peer).every(
        (link) => status.connected.includes(link.peer) || isExcused(link.peer),
      )
    );
  }

  private isRecovering(peer: Peer): boolean {
    return !this.gathering && !this.configuring && this.fleet.find(peer)?.status?.recovering !== false;
  }

  private welcome(peer: Peer): void {
    this.sendConfiguration(peer, this.cameBack(peer));
    this.introduce(peer);
  }

  /** Of two neighbours, the one earlier in the topology dials the other. */
  private introduce(peer: Peer): void {
    this.brief(peer);
    for (const link of controlLinks(this.network, this.settings, peer)) {
      const callee = Math.max(peer, link.peer);
      const url = this.fleet.find(callee)?.url;
      if (url) this.fleet.find(Math.min(peer, link.peer))?.tell({ type: 'Connect', neighbour: callee, url });
    }
  }

  private sendConfiguration(node: Peer, instance: number): void {
    const { network, settings, generation } = this;
    const { dilation, epochMs } = this.clock;
    const changes = [...this.standing.changes.values()];
    this.fleet.find(node)?.tell({
      type: 'Configure',
      node,
      network,
      settings,
      dilation,
      epochMs,
      generation,
      instance,
      traces: this.options.traces ?? false,
      changes,
    });
  }

  private lose(peer: Peer, asked: boolean): void {
    if (this.gathering || this.closed) return;
    if (!asked) this.mishaps.faults++;
    this.wentDown(peer);
    this.waiters.check();
  }

  private dropTimers(): void {
    for (const timer of this.timers) clearTimeout(timer);
    this.timers.clear();
  }
}
