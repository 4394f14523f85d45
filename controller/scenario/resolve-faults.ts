import { type Document, subDocument } from '../../topologies/input/document.js';
import { InputError } from '../../topologies/input/input-error.js';
import { type Link, linkBetween, type Network, nodeId } from '../../topologies/network.js';
import { findNode } from '../../topologies/node-lookup.js';
import type { Fault } from '../lab/lab.js';
import type { FaultInput, Scenario } from './schema.js';

export type TimedFault = Fault & { readonly atMs: number };

/** `document` holds a scenario's `faults`, or nothing. */
export function resolveFaults(
  network: Network,
  document: Document,
): { faults: TimedFault[]; described: Scenario['faults'] } {
  const faults = ((document.value ?? []) as NonNullable<Scenario['faults']>)
    .map(({ atMs }, index) => ({ atMs, ...resolveFault(network, subDocument(document, [index])) }))
    .sort((a, b) => a.atMs - b.atMs);
  return {
    faults,
    described: faults.map((fault) => ({ atMs: fault.atMs, ...describeFault(network, fault) })),
  };
}

/** `document` holds a value that fits `FaultSchema`. */
export function resolveFault(network: Network, document: Document): Fault {
  const input = document.value as FaultInput;
  const a = findNode(network, input.a, document.locate(['a']));
  const b = findNode(network, input.b, document.locate(['b']));
  const link = linkBetween(network, a, b);
  if (link !== undefined) return { kind: input.kind, link: network.links.indexOf(link) };
  throw new InputError(
    'invalid-value',
    `${document.locate([])}: no link joins ${nodeId(network, a)} and ${nodeId(network, b)}. Name the two ends of one link.`,
  );
}

export function describeFault(network: Network, { kind, link }: Fault): FaultInput {
  const { a, b } = network.links[link] as Link;
  return { kind, a: nodeId(network, a), b: nodeId(network, b) };
}
