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
import type { Log } from './log.js';
import { MessageCheck } from './message-check.js';
import type { Neighbours } from './neighbours.js';
import { findScheme } from './plug-ins.js';

/** What outlives a configuration. */
export interface HostWiring {
  readonly neighbours: Neighbours;
  readonly journal: Journal;
  readonly log: Log;
  report(report: Report | Breakdown): void;
  recovered(): void;
}

interface Arrival {
  readonly task: undefined;
  readonly message: Message;
  readonly from: NodeIndex;
  readonly sentMs: number;
}

type Pending = (Arrival | { readonly task: Task }) & { readonly lagMs: number };

interface Link {
  readonly delayMs: number;
  /** Of the last frame from its far end. Jitter must not let a later one overtake that. */
  lastDueMs: number;
}

/** Runs a node core on the real clock, and keeps account of how far the machine falls behind the model. */
export class ProcessHost implements Host {
  private readonly clock: Clock;
  private readonly line: DelayLine<Pending>;
  private readonly links: ReadonlyMap<NodeIndex, Link>;
  private readonly check: MessageCheck;
  private readonly logsMessages: boolean;
  private readonly core: Core;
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
    this.links = new Map(
      controlLinks(network, settings, index).map(({ peer, delayMs }) => [peer, { delayMs, lastDueMs: 0 }]),
    );
    this.line = new DelayLine(
      this.clock,
      Math.min(...[...this.links.values()].map(({ delayMs }) => delayMs)),
      (pending, dueMs, nowMs) => this.run(pending, dueMs, nowMs),
      () => wiring.neighbours.flush(),
    );
    this.check = new MessageCheck(network, index);
    this.logsMessages = wiring.log.shows('debug');
    this.core = createCore({
      index,
      instance,
      network,
      settings,
      changes,
      findScheme,
      host: this,
      journal: config.traces ? wiring.journal : undefined,
    });
    for (const peer of this.links.keys()) if (wiring.neighbours.connected(peer)) this.opened(peer);
  }

  get busy(): boolean {
    return this.framesHeld > 0 || this.core.busy;
  }

  get status(): Status {
    const connected = [...this.links.keys()].filter((peer) => this.wiring.neighbours.connected(peer));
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
      [...this.links.keys()].every((peer) => peer === pceOf(this.config.network) || connected.includes(peer))
    );
  }

  opened(peer: NodeIndex): void {
    this.begin(this.clock.now(), 0);
    if (this.links.has(peer)) this.core.connected(peer);
    this.wiring.neighbours.flush();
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
    if (this.logsMessages) this.logMessage('sent', to, message);
    return bytes;
  }

  report(report: Report | Breakdown): void {
    this.wiring.report(report);
    if (report.type === 'Breakdown' || !this.wiring.log.shows('info')) return;
    const { type, lightpath, ...details } = report;
    this.wiring.log.write('info', { lightpath: String(lightpath), ...details }, type);
  }

  receive(from: NodeIndex, frames: readonly Frame[]): void {
    for (const frame of frames) this.hold(from, frame);
    this.line.poll();
  }

  command(command: Command): void {
    this.begin(this.clock.now(), 0);
    if (command.type === 'Measure') {
      this.lateness = new Histogram();
      this.measureFromMs = command.fromMs;
    }
    this.core.command(command);
    this.wiring.neighbours.flush();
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

  /** Until its stamp plus the link's delay, which thus absorbs the time that it spent in transport. */
  private hold(from: NodeIndex, { sentMs: stampMs, lagMs, generation, jitterMs, message }: Frame): void {
    if (generation !== this.config.generation) return;
    const link = this.links.get(from);
    if (link === undefined) throw new MalformedFrameError(`Frame from node ${from}, which is no neighbour`);
    this.check.require(message, from);
    // No frame is sent after it has come, whatever the estimate of the clocks says.
    const sentMs = this.clock.at(Math.min(stampMs, monotonicMs()));
    link.lastDueMs = Math.max(sentMs + link.delayMs + jitterMs, link.lastDueMs);
    if (!isUpkeep(message)) this.framesHeld++;
    this.line.add(link.lastDueMs, { task: undefined, message, from, sentMs, lagMs });
  }

  private run(pending: Pending, dueMs: number, nowMs: number): void {
    const { recovering } = this.core;
    this.begin(nowMs, pending.lagMs + nowMs - dueMs);
    if (pending.task === undefined) this.deliver(pending);
    else pending.task.fire();
    if (dueMs >= this.measureFromMs) this.lateness.add(nowMs - dueMs);
    if (recovering && !this.core.recovering) this.wiring.recovered();
  }

  private deliver({ message, from, sentMs }: Arrival): void {
    if (!isUpkeep(message)) this.framesHeld--;
    if (this.logsMessages) this.logMessage('received', from, message);
    try {
      this.core.receive(message, from, sentMs);
    } catch (error) {
      this.wiring.neighbours.refuse(from, error as Error);
    }
  }

  private begin(nowMs: number, lagMs: number): void {
    this.nowMs = nowMs;
    this.eventLagMs = lagMs;
  }

  private logMessage(verb: string, peer: NodeIndex, message: Message): void {
    const { log } = this.wiring;
    const neighbour = peerName(this.config.network, peer);
    const lightpath = isAboutLsp(message) ? String(message.lsp.lightpath) : undefined;
    log.write('debug', { lightpath, neighbour, atMs: this.nowMs }, `${verb} ${message.type}`);
  }
}
