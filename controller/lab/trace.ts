/** Messages as people read them, in the API's traces and in the tests' transcripts. */

import { peerName } from '../../node/core/peers.js';
import type { Message } from '../../proto/messages.js';
import type { JournalEntry, TraceEntry } from '../../proto/reports.js';
import type { Network } from '../../topologies/network.js';
import { roundMs } from '../experiment/rounding.js';
import { askAll, type Lab } from './lab.js';
import { type MessageFields, messageFields } from './message-fields.js';

export interface TraceItem {
  /** When it was sent, on the lab's clock. */
  readonly atMs: number;
  readonly receivedMs: number;
  readonly from: string;
  readonly to: string;
  readonly type: Message['type'];
  readonly attempt: number;
  readonly fields: MessageFields;
}

export interface LightpathTrace {
  readonly items: readonly TraceItem[];
  /** False if a node may have forgotten some of the messages. */
  readonly complete: boolean;
}

const OPENING: readonly Message['type'][] = ['PcReq', 'PcRep', 'Path', 'REQ', 'Resv', 'REP'];

/** Gathers a lightpath's messages from the nodes that received them, in order of sending. */
export async function traceLightpath(lab: Lab, lightpath: number): Promise<LightpathTrace> {
  const traces = await askAll(lab, { type: 'GetTrace', lightpath });
  const entries = traces.flatMap((trace) => (trace?.entries ?? []) as TraceEntry[]).sort(inOrderOfSending);
  return {
    items: entries.map((entry) => traceItem(lab.network, entry)),
    complete: lightpath > lab.mishaps.lastForgotten && traces.every((trace) => trace?.complete),
  };
}

/** One line, such as `10.0 A→B Path labels=1-8`. */
export function formatTraceItem({ atMs, from, to, type, fields }: TraceItem): string {
  const details = Object.entries(fields).map(([name, value]) => `${name}=${value}`);
  return [atMs.toFixed(1), `${from}→${to}`, type, ...details].join(' ');
}

/** On links with no delay, a whole exchange has one time. Its order then follows from the protocol. */
export function inOrderOfSending(a: JournalEntry, b: JournalEntry): number {
  if (a.sentMs !== b.sentMs) return a.sentMs - b.sentMs;
  const [first, second] = [placeInExchange(a), placeInExchange(b)];
  return first.reduce((order, place, index) => order || place - (second[index] as number), 0);
}

function placeInExchange({ message, from, to }: JournalEntry): readonly number[] {
  if (message.type === 'Hello') return [0, 0, 0, 0];
  const { lightpath, attempt, route } = message.lsp;
  const stage = OPENING.includes(message.type) ? OPENING.indexOf(message.type) : OPENING.length;
  return [lightpath, attempt, stage, route.indexOf(from) * (route.indexOf(to) - route.indexOf(from))];
}

function traceItem(network: Network, { from, to, sentMs, receivedMs, message }: TraceEntry): TraceItem {
  return {
    atMs: roundMs(sentMs),
    receivedMs: roundMs(receivedMs),
    from: peerName(network, from),
    to: peerName(network, to),
    type: message.type,
    attempt: message.lsp.attempt,
    fields: messageFields(network, message),
  };
}
