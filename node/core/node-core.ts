import type { Command, Question, Settings } from '../../proto/commands.js';
import { isAboutLsp, type LinkChange, type Message } from '../../proto/messages.js';
import type { Answers } from '../../proto/reports.js';
import type { Network, NodeIndex } from '../../topologies/network.js';
import { CutHandler } from './cut-handler.js';
import { holdings } from './holdings.js';
import type { Host } from './host.js';
import { Ingress } from './ingress.js';
import { databases } from './inspection.js';
import type { Journal } from './journal.js';
import { LocalNode } from './local-node.js';
import { Meter } from './meter.js';
import { createProtocol, type SchemeFinder } from './mixed-protocol.js';
import { NO_NODE } from './state-blocks.js';

export interface NodeParts {
  readonly index: NodeIndex;
  readonly network: Network;
  readonly settings: Settings;
  readonly findScheme: SchemeFinder;
  /** The cuts that stand when the node starts. */
  readonly changes: readonly LinkChange[];
  readonly host: Host;
  /** Without one, the node keeps no traces. */
  readonly journal?: Journal;
}

/** A node as its host sees it: commands, messages and questions go in, and the Host's methods come out. */
export class NodeCore {
  private readonly node: LocalNode;
  private readonly ingress: Ingress;
  private readonly cuts: CutHandler;
  private readonly journal: Journal | undefined;
  /** When the node's one message queue will have been served. */
  private servedMs = 0;

  constructor({ index, network, settings, findScheme, changes, host, journal }: NodeParts) {
    const node = new LocalNode(index, network, settings, host, changes);
    this.node = node;
    this.ingress = new Ingress(node, (ingress) => createProtocol({ node, ingress }, findScheme));
    this.cuts = new CutHandler(node, this.ingress);
    this.journal = journal;
  }

  /** Whether the node will signal again without a new command or the end of a holding time. */
  get busy(): boolean {
    return this.node.busy || this.ingress.busy;
  }

  command(command: Command): void {
    const { node, ingress } = this;
    switch (command.type) {
      case 'Request':
        ingress.request(command);
        break;
      case 'Release':
        if (!ingress.release(command.lightpath)) this.releaseAtDestination(command.lightpath);
        break;
      case 'Clear':
        node.meter.close();
        ingress.clear(command);
        break;
      case 'Hold':
        ingress.hold(command.held);
        break;
      case 'SetLink':
        node.after(Math.max(0, command.change.atMs - node.host.now()), () => this.cuts.sense(command.change));
        break;
      case 'Measure':
        node.meter = new Meter(node.host, node.pools, command);
        break;
    }
  }

  receive(message: Message, from: NodeIndex, sentMs: number): void {
    const { node } = this;
    if (!node.view.delivers(from, sentMs)) return;
    if (this.journal !== undefined && isAboutLsp(message)) {
      this.journal.record({ from, to: node.index, sentMs, receivedMs: node.host.now(), message });
    }
    if (node.network.processingMs === 0) this.serve(message, from, sentMs);
    else this.enqueue(message, from, sentMs);
  }

  answer<Q extends Question>(question: Q): Answers[Q['type']];
  answer(question: Question): Answers[Question['type']] {
    switch (question.type) {
      case 'GetHoldings':
        return holdings(this.node, this.ingress.live());
      case 'GetDatabases':
        return databases(this.node, this.ingress.protocol);
      case 'GetReading':
        return this.node.meter.read();
      case 'GetTrace':
        return this.journal?.trace(question.lightpath) ?? { type: 'Trace', entries: [], complete: false };
    }
  }

  private enqueue(message: Message, from: NodeIndex, sentMs: number): void {
    const { node } = this;
    const nowMs = node.host.now();
    this.servedMs = Math.max(this.servedMs, nowMs) + node.network.processingMs;
    node.after(this.servedMs - nowMs, () => {
      if (node.view.delivers(from, sentMs)) this.serve(message, from, sentMs);
    });
  }

  private serve(message: Message, from: NodeIndex, sentMs: number): void {
    if (!this.cuts.receive(message, from))
      this.ingress.protocol.receive(message, from, this.node.host.now() - sentMs);
  }

  private releaseAtDestination(lightpath: number): void {
    for (const psb of this.node.blocks) {
      if (psb.lsp.lightpath === lightpath && psb.next === NO_NODE && !psb.removed)
        this.ingress.protocol.tearUpstream(psb);
    }
  }
}
