import type { Logger } from 'pino';
import type { Command, Configure, Question } from '../../proto/commands.js';
import { MalformedFrameError } from '../../proto/envelope.js';
import { type Frame, isAboutLsp, type Message } from '../../proto/messages.js';
import type { Answers, Breakdown, Report, Status } from '../../proto/reports.js';
import { isUpkeep } from '../../proto/upkeep-messages.js';
import type { NodeIndex } from '../../topologies/network.js';
import type { Core } from '../core/core.js';
import { createCore } from '../core/create-core.js';
import { Histogram } from '../core/histogram.js';
import type { Host, Task } from '../core/host.js';
import type { Journal } from '../core/journal.js';
import { controlLinks, pceOf, peerName } from '../core/peers.js';
import { Clock, monotonicMs } from './clock.js';
import { DelayLine } from './delay-line.js';
import { checkMessage } from './message-check.js';
import type { Neighbours } from './neighbours.js';
import { findScheme } from './plug-ins.js';

/** What outlives a configuration. */
export interface HostWiring {
  readonly neighbours: Neighbours;
  readonly journal: Journal;
  readonly log: Logger;
  report(report: Report | Breakdown): void;
  recovered(): void;
}

interface Pending {
  readonly task: Task;
  readonly lagMs: number;
}

/** Runs a node core on the real clock, and keeps account of how far the machine falls behind the model. */
export class ProcessHost implements Host {
  private readonly clock: Clock;
  private readonly line: DelayLine<Pending>;
  private readonly delaysMs: ReadonlyMap<NodeIndex, number>;
  private readonly core: Core;
  /** When the last frame from each peer is due. Jitter must not let a later one overtake it. */
  private readonly lastDueMs = new Map<NodeIndex, number>();
  private nowMs: number;
  private eventLagMs = 0;
  private framesHeld = 0;
  private lateness = new Histogram();
  private measureFromMs = Number.POSITIVE_INFINITY;

  constructor(
    readonly config: Configure,
    private readonly wiring: HostWiring,
  ) {
    const { node: index, instance, network, settings, changes } = config;
    this.clock = new Clock(config.epochMs, config.dilation);
    this.nowMs = this.clock.now();
    this.delaysMs = new Map(
      controlLinks(network, settings, index).map(({ peer, delayMs }) => [peer, delayMs]),
    );
    this.line = new DelayLine(this.clock, Math.min(...this.delaysMs.values()), (pending, dueMs, nowMs) =>
      this.run(pending, dueMs, nowMs),
    );
    this.core = createCore({
      index,
      instance,
      network,
      settings,
      changes,
      findScheme,
      host: this,
      journal: wiring.journal,
    });
    for (const peer of this.delaysMs.keys()) if (wiring.neighbours.connected(peer)) this.opened(peer);
  }

  get busy(): boolean {
    return this.framesHeld > 0 || this.core.busy;
  }

  get status(): Status {
    const connected = [...this.delaysMs.keys()].filter((peer) => this.wiring.neighbours.connected(peer));
    return {
      type: 'Status',
      generation: this.config.generation,
      recovering: this.core.recovering,
      connected,
    };
  }

  /** A node can do without the PCE. */
  get healthy(): boolean {
    const { recovering, connected } = this.status;
    return (
      !recovering &&
      [...this.delaysMs.keys()].every(
        (peer) => peer === pceOf(this.config.network) || connected.includes(peer),
      )
    );
  }

  opened(peer: NodeIndex): void {
    this.begin(this.clock.now(), 0);
    if (this.delaysMs.has(peer)) this.core.connected(peer);
  }

  now(): number {
    return this.nowMs;
  }

  lagMs(): number {
    return this.eventLagMs;
  }

  schedule(atMs: number, task: Task, lagMs = 0): void {
    this.line.push(atMs, { task, lagMs });
  }

  send(to: NodeIndex, message: Message, jitterMs: number): number {
    // Stamped now and not with the event's start, so the time really spent in this node counts.
    const sentMs = monotonicMs();
    const bytes = this.wiring.neighbours.send(to, {
      sentMs,
      lagMs: this.eventLagMs + this.clock.at(sentMs) - this.nowMs,
      jitterMs,
      generation: this.config.generation,
      message,
    });
    this.logMessage('sent', to, message);
    return bytes;
  }

  report(report: Report | Breakdown): void {
    this.wiring.report(report);
    if (report.type === 'Breakdown') return;
    const { type, lightpath, ...details } = report;
    this.wiring.log.info({ lightpath: String(lightpath), ...details }, type);
  }

  /** Holds a frame until its stamp plus the link's delay, which thus absorbs the time it spent in transport. */
  receive(from: NodeIndex, { sentMs: stampMs, lagMs, generation, jitterMs, message }: Frame): void {
    const { config } = this;
    if (generation !== config.generation) return;
    const delayMs = this.delaysMs.get(from);
    if (delayMs === undefined)
      throw new MalformedFrameError(`Frame from node ${from}, which is no neighbour`);
    checkMessage(config.network, message, from, config.node);
    // No frame is sent after it has come, whatever the estimate of the clocks says.
    const sentMs = this.clock.at(Math.min(stampMs, monotonicMs()));
    const dueMs = Math.max(sentMs + delayMs + jitterMs, this.lastDueMs.get(from) ?? 0);
    const weight = isUpkeep(message) ? 0 : 1;
    this.lastDueMs.set(from, dueMs);
    this.framesHeld += weight;
    const fire = (): void => {
      this.framesHeld -= weight;
      this.logMessage('received', from, message);
      try {
        this.core.receive(message, from, sentMs);
      } catch (error) {
        this.wiring.neighbours.refuse(from, error as Error);
      }
    };
    this.schedule(dueMs, { fire }, lagMs);
  }

  command(command: Command): void {
    this.begin(this.clock.now(), 0);
    if (command.type === 'Measure') {
      this.lateness = new Histogram();
      this.measureFromMs = command.fromMs;
    }
    this.core.command(command);
  }

  answer(question: Question): Answers[Question['type']] {
    this.begin(this.clock.now(), 0);
    const answer = this.core.answer(question);
    return answer.type === 'Reading'
      ? { ...answer, lateMs: this.lateness.bins(), latencies: this.wiring.neighbours.latencies() }
      : answer;
  }

  stop(): void {
    this.line.stop();
  }

  private run({ task, lagMs }: Pending, dueMs: number, nowMs: number): void {
    if (dueMs >= this.measureFromMs) this.lateness.add(nowMs - dueMs);
    this.begin(nowMs, lagMs + nowMs - dueMs);
    const { recovering } = this.core;
    task.fire();
    if (recovering && !this.core.recovering) this.wiring.recovered();
  }

  private begin(nowMs: number, lagMs: number): void {
    this.nowMs = nowMs;
    this.eventLagMs = lagMs;
  }

  private logMessage(verb: string, peer: NodeIndex, message: Message): void {
    const { log } = this.wiring;
    if (!log.isLevelEnabled('debug')) return;
    const neighbour = peerName(this.config.network, peer);
    const lightpath = isAboutLsp(message) ? String(message.lsp.lightpath) : undefined;
    log.debug({ lightpath, neighbour, atMs: this.nowMs }, `${verb} ${message.type}`);
  }
}
