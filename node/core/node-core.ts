import type { Command, Question } from '../../proto/commands.js';
import { isAboutLsp, type Message } from '../../proto/messages.js';
import type { Answers } from '../../proto/reports.js';
import type { NodeIndex } from '../../topologies/network.js';
import type { Core, CoreParts } from './core.js';
import { CutHandler } from './cut-handler.js';
import { holdings } from './holdings.js';
import { Ingress } from './ingress.js';
import { databases } from './inspection.js';
import { type Journal, NO_TRACE } from './journal.js';
import { LocalNode } from './local-node.js';
import { Meter } from './meter.js';
import { createProtocol } from './mixed-protocol.js';
import { PceClient } from './pce/pce-client.js';
import { type Peer, pceOf } from './peers.js';
import { NO_NODE } from './state-blocks.js';

/** One node: it takes each command and message to the part that deals with it. */
export class NodeCore implements Core {
  private readonly node: LocalNode;
  private readonly ingress: Ingress;
  private readonly cuts: CutHandler;
  private readonly pce: PceClient | undefined;
  private readonly journal: Journal | undefined;
  /** When the node's one message queue will have been served. */
  private servedMs = 0;

  constructor({ index, network, settings, findScheme, changes, host, journal }: CoreParts) {
    const { name, options } = settings.scheme;
    const spareFibres = findScheme(name).protection?.(network, options).spareFibres;
    const node = new LocalNode(index, network, settings, host, changes, spareFibres);
    this.node = node;
    this.pce = settings.pce && new PceClient(node, settings.pce.timeoutMs);
    this.ingress = new Ingress(node, this.pce, (ingress) => createProtocol({ node, ingress }, findScheme));
    this.cuts = new CutHandler(node, this.ingress, this.pce);
    this.journal = journal;
  }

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
        node.meter = new Meter(node.host, node.allPools, command);
        break;
    }
  }

  connected(peer: Peer): void {
    if (peer === pceOf(this.node.network)) this.pce?.open();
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
        return this.journal?.trace(question.lightpath) ?? NO_TRACE;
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
    if (this.pce?.receive(message) || this.cuts.receive(message, from)) return;
    this.ingress.protocol.receive(message, from, this.node.host.now() - sentMs);
  }

  private releaseAtDestination(lightpath: number): void {
    for (const psb of this.node.blocks) {
      if (psb.lsp.lightpath === lightpath && psb.next === NO_NODE && !psb.removed)
        this.ingress.protocol.tearUpstream(psb);
    }
  }
}
