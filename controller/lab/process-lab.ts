import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Task } from '../../node/core/host.js';
import { controlLinks, type Peer, pceOf, peerName, peersOf } from '../../node/core/peers.js';
import { Clock, monotonicMs } from '../../node/host/clock.js';
import type { Address } from '../../node/host/sockets.js';
import type { Command, Question, Settings } from '../../proto/commands.js';
import { type Activity, type Answers, PCE_ID } from '../../proto/reports.js';
import type { Network, NodeIndex } from '../../topologies/network.js';
import type { Lab, Mode, NodeStatus, ProcessStatus } from './lab.js';
import { LabBase } from './lab-base.js';
import { LabError } from './lab-error.js';
import { NodeChildren } from './node-children.js';
import { NodeHub } from './node-hub.js';

/** Real time that a command gets to reach its node, with room for a busy machine. */
const LEAD_REAL_MS = 150;
const POLL_REAL_MS = 5;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface ProcessLabOptions {
  readonly dilation?: number;
  /** Wait at this address for nodes that something else starts, such as Compose, and start none. */
  readonly external?: Address & { readonly key: string };
}

/** The lab on the wall clock, with one process for each node. */
export class ProcessLab extends LabBase implements Lab {
  readonly mode: Mode = 'emulate';
  private readonly hub: NodeHub;
  private readonly timers = new Set<NodeJS.Timeout>();
  /** Why each node that has gone is gone. */
  private readonly lost = new Map<NodeIndex, LabError>();
  private readonly spawned = new Set<Peer>();
  private children: NodeChildren | undefined;
  private clock: Clock;
  private generation = 1;
  private closed: LabError | undefined;

  constructor(
    network: Network,
    settings: Settings,
    private readonly options: ProcessLabOptions = {},
  ) {
    super(network, settings);
    this.clock = new Clock(monotonicMs(), options.dilation ?? 1);
    this.hub = new NodeHub(network, {
      joined: (node) => this.welcome(node),
      left: (node) => this.lose(node, this.hub.absence(node)),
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
    const { external } = this.options;
    if (external) await this.hub.open(external, external.key);
    else await this.spawnNodes();
    await this.ready();
    await this.openPce();
  }

  async configure(settings: Settings, dilation: number = this.dilation): Promise<void> {
    if (settings.pce) this.providePce();
    this.dropTimers();
    this.settings = settings;
    this.clock = new Clock(monotonicMs(), dilation);
    this.generation++;
    for (const peer of peersOf(this.network, settings)) this.sendConfiguration(peer);
    if (settings.pce) this.introduce(pceOf(this.network));
    await this.ready();
    await this.openPce();
  }

  async close(): Promise<void> {
    this.closed = new LabError('lab-closed', 'The lab was closed.');
    this.waiters.fail(this.closed);
    this.dropTimers();
    await this.children?.stop();
    this.hub.close();
  }

  nodes(): NodeStatus[] {
    return this.network.nodes.map(({ id }, node) => ({ id, ...this.statusOf(node) }));
  }

  pce(): ProcessStatus | undefined {
    return this.settings.pce && this.statusOf(pceOf(this.network));
  }

  command(node: NodeIndex, command: Command): void {
    this.hub.find(node)?.tell(command);
  }

  async ask<Q extends Question>(node: NodeIndex, question: Q): Promise<Answers[Q['type']]> {
    return this.hub.get(node).ask(question);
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
    const failure = this.closed ?? [...this.lost].find(([peer]) => peer !== pceOf(this.network))?.[1];
    if (failure) throw failure;
    return this.waiters.add(done, signal);
  }

  /** Two waves with the same counts prove that nothing moved between them (Mattern's four-counter method, 1987). */
  async settle(limitMs: number): Promise<number | undefined> {
    const deadlineMs = this.now() + limitMs;
    let earlier: number | undefined;
    do {
      const asked = peersOf(this.network, this.settings).map((peer) =>
        this.hub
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

  private async spawnNodes(): Promise<void> {
    const key = randomUUID();
    const port = await this.hub.open({ host: '127.0.0.1', port: 0 }, key);
    if (this.closed) return this.hub.close();
    this.children = new NodeChildren(`ws://127.0.0.1:${port}`, key);
    for (const peer of peersOf(this.network, this.settings)) this.spawn(peer);
  }

  private spawn(peer: Peer): void {
    this.spawned.add(peer);
    this.children?.spawn(this.network.nodes[peer]?.id ?? PCE_ID, (how) =>
      this.lose(
        peer,
        new LabError('node-down', `The process of node ${peerName(this.network, peer)} ${how}.`),
      ),
    );
  }

  /** A run or a change of scheme may need a PCE where the lab has had none. */
  private providePce(): void {
    const pce = pceOf(this.network);
    if (this.spawned.has(pce) || this.hub.find(pce) || this.lost.has(pce)) return;
    if (this.children !== undefined) {
      this.spawn(pce);
      return;
    }
    throw new LabError('node-down', 'This needs a PCE, and none has joined. Start `lambdabed node --pce`.');
  }

  private ready(): Promise<void> {
    return this.until(() =>
      peersOf(this.network, this.settings).every((peer) => this.isReady(peer) || this.lost.has(peer)),
    );
  }

  private statusOf(peer: Peer): ProcessStatus {
    return {
      pid: this.hub.find(peer)?.pid ?? null,
      status: this.lost.has(peer) ? 'down' : this.isReady(peer) ? 'up' : 'starting',
    };
  }

  private isReady(node: NodeIndex): boolean {
    const status = this.hub.find(node)?.status;
    return status?.ready === true && status.generation === this.generation;
  }

  private welcome(node: NodeIndex): void {
    this.lost.delete(node);
    this.sendConfiguration(node);
    this.introduce(node);
  }

  /** Of two neighbours, the one earlier in the topology dials the other. */
  private introduce(node: Peer): void {
    for (const { peer: neighbour } of controlLinks(this.network, this.settings, node)) {
      const callee = Math.max(node, neighbour);
      const url = this.hub.find(callee)?.url;
      if (url) this.hub.find(Math.min(node, neighbour))?.tell({ type: 'Connect', neighbour: callee, url });
    }
  }

  private sendConfiguration(node: NodeIndex): void {
    const { network, settings, generation } = this;
    const { dilation, epochMs } = this.clock;
    this.hub.find(node)?.tell({
      type: 'Configure',
      node,
      network,
      settings,
      dilation,
      epochMs,
      generation,
      changes: this.standingChanges(),
    });
  }

  private lose(node: NodeIndex, error: LabError): void {
    this.lost.set(node, error);
    if (node === pceOf(this.network)) this.waiters.check();
    else this.waiters.fail(error);
  }

  private dropTimers(): void {
    for (const timer of this.timers) clearTimeout(timer);
    this.timers.clear();
  }
}

/** The number of frames sent so far, if all have been handled and no node has work in hand. */
function quietMark(activities: readonly (Activity | undefined)[]): number | undefined {
  let sent = 0;
  let received = 0;
  for (const activity of activities) {
    if (activity?.busy) return undefined;
    for (const link of activity?.links ?? []) {
      if (activities[link.neighbour] === undefined) continue;
      sent += link.sent;
      received += link.received;
    }
  }
  return sent === received ? sent : undefined;
}
