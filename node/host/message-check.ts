/** Protobuf vouches for a message's form. This checks that what it names exists. */

import { MalformedFrameError } from '../../proto/envelope.js';
import {
  isAboutLsp,
  type LinkChange,
  type Lsp,
  type LspMessage,
  type Message,
} from '../../proto/messages.js';
import type { Held } from '../../proto/upkeep-messages.js';
import { adjacencies, type Network, type NodeIndex, type Route } from '../../topologies/network.js';

/** Far above any grid, and small enough that a label cannot blow up a table. */
const MOST_LABELS = 65_536;

const NO_ROUTE = 'names no route of the network';
const NO_LINK = 'names no link of the network';

export class MessageCheck {
  /** By node. */
  private readonly neighbours: readonly (readonly NodeIndex[])[];

  constructor(
    private readonly network: Network,
    private readonly self: NodeIndex,
  ) {
    this.neighbours = network.nodes.map((_, node) =>
      adjacencies(network, node).map(({ neighbour }) => neighbour),
    );
  }

  require(message: Message, from: NodeIndex): void {
    const flaw = isAboutLsp(message) ? this.flawOfLspMessage(message, from) : this.flawOfOther(message, from);
    if (flaw !== undefined) throw new MalformedFrameError(`Malformed frame: ${message.type} ${flaw}`);
  }

  private flawOfLspMessage(message: LspMessage, from: NodeIndex): string | undefined {
    const { type, lsp } = message;
    const { route } = lsp;
    if (!hasWidth(lsp)) return 'has no possible width';
    if (type === 'PcReq' || type === 'PcRep') {
      const hasEnds = route.length === 2 && route.every((node) => node < this.neighbours.length);
      return hasEnds && (type === 'PcReq' || message.route.length === 0 || this.isRoute(message.route))
        ? undefined
        : NO_ROUTE;
    }
    if (!this.isRoute(route)) return NO_ROUTE;
    if (type === 'PathErr' || type === 'ResvErr' || type === 'NACK' || type === 'Notify') {
      if (message.error.cut && !this.isLink(message.error.cut)) return NO_LINK;
    }
    if (type === 'Notify')
      return message.onward.length === 0 || this.isRoute([this.self, ...message.onward])
        ? undefined
        : 'has no way onward';
    const hop = route.indexOf(this.self);
    return hop >= 0 && (route[hop + 1] === from || (hop > 0 && route[hop - 1] === from))
      ? undefined
      : 'does not belong on this link';
  }

  private flawOfOther(message: Exclude<Message, LspMessage>, from: NodeIndex): string | undefined {
    const changes = 'changes' in message ? message.changes : 'change' in message ? [message.change] : [];
    if (!changes.every((change) => this.isLink(change))) return NO_LINK;
    if (
      message.type === 'PcRpt' &&
      message.entries.some(({ to, label }) => label > MOST_LABELS || !this.isRoute([from, to]))
    )
      return 'reports on no label of its sender';
    const passes = ({ lsp }: Held): boolean =>
      lsp && hasWidth(lsp) && this.isRoute(lsp.route) && lsp.route.includes(this.self);
    return message.type === 'Replay' && !message.entries.every(passes)
      ? 'has an entry that does not pass this node'
      : undefined;
  }

  private isLink({ link }: LinkChange): boolean {
    return link < this.network.links.length;
  }

  private isRoute(route: Route): boolean {
    for (let hop = 1; hop < route.length; hop++) {
      const node = route[hop] as NodeIndex;
      if (route.indexOf(node) !== hop || !this.neighbours[route[hop - 1] as NodeIndex]?.includes(node))
        return false;
    }
    return route.length > 1;
  }
}

function hasWidth({ width }: Lsp): boolean {
  return width >= 1 && width <= MOST_LABELS;
}
