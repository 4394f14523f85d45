/** Protobuf vouches for a message's form. This checks that what it names exists. */
import { MalformedFrameError } from '../../proto/envelope.js';
import { isAboutLsp, type LinkChange, type Lsp, type Message } from '../../proto/messages.js';
import { linkBetween, type Network, type NodeIndex, type Route } from '../../topologies/network.js';

/** Far above any grid, and small enough that a label cannot blow up a table. */
const MOST_LABELS = 65_536;

export function checkMessage(network: Network, message: Message, from: NodeIndex, self: NodeIndex): void {
  const flaw = flawOf(network, message, from, self);
  if (flaw !== undefined) throw new MalformedFrameError(`Malformed frame: ${message.type} ${flaw}`);
}

function flawOf(network: Network, message: Message, from: NodeIndex, self: NodeIndex): string | undefined {
  if (changesIn(message).some(({ link }) => link >= network.links.length))
    return 'names no link of the network';
  if (
    message.type === 'PcRpt' &&
    message.entries.some(({ to, label }) => label > MOST_LABELS || !linkBetween(network, from, to))
  )
    return 'reports on no label of its sender';
  if (
    message.type === 'Replay' &&
    !message.entries.every(
      ({ lsp }) => lsp && hasWidth(lsp) && isRoute(network, lsp.route) && lsp.route.includes(self),
    )
  )
    return 'has an entry that does not pass this node';
  if (!isAboutLsp(message)) return undefined;
  if (!hasWidth(message.lsp)) return 'has no possible width';
  const { route } = message.lsp;
  if (message.type === 'PcReq' || message.type === 'PcRep') {
    const answer = message.type === 'PcRep' ? message.route : [];
    const sound =
      route.length === 2 &&
      route.every((node) => node < network.nodes.length) &&
      (answer.length === 0 || isRoute(network, answer));
    return sound ? undefined : 'names no route of the network';
  }
  if (!isRoute(network, route)) return 'names no route of the network';
  if (message.type === 'Notify')
    return message.onward.length === 0 || isRoute(network, [self, ...message.onward])
      ? undefined
      : 'has no way onward';
  const hop = route.indexOf(self);
  return hop >= 0 && (route[hop - 1] === from || route[hop + 1] === from)
    ? undefined
    : 'does not belong on this link';
}

function hasWidth({ width }: Lsp): boolean {
  return width >= 1 && width <= MOST_LABELS;
}

function changesIn(message: Message): readonly LinkChange[] {
  if ('changes' in message) return message.changes;
  if ('change' in message) return [message.change];
  return 'error' in message && message.error.cut ? [message.error.cut] : [];
}

function isRoute(network: Network, route: Route): boolean {
  for (let hop = 1; hop < route.length; hop++) {
    const node = route[hop] as NodeIndex;
    if (route.indexOf(node) !== hop || linkBetween(network, route[hop - 1] as NodeIndex, node) === undefined)
      return false;
  }
  return route.length > 1;
}
