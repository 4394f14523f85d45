/** Read-only views of a node: one for the audit, one for people. */
import { listLabels } from '../../proto/label-set.js';
import type { Claim, Databases, Holdings } from '../../proto/reports.js';
import { type NodeIndex, nodeId } from '../../topologies/network.js';
import type { Ingress } from './ingress.js';
import type { LocalNode } from './local-node.js';
import type { Origin } from './origin.js';
import { NO_NODE } from './state-blocks.js';

export function holdings(node: LocalNode, ingress: Ingress): Holdings {
  const blocks = [...node.blocks];
  return {
    type: 'Holdings',
    promised: ingress.live().flatMap(promisedClaims),
    reserved: blocks.flatMap(({ lsp, next, rsb }) =>
      rsb === undefined || next === NO_NODE
        ? []
        : [{ lightpath: lsp.lightpath, from: node.index, to: next, label: rsb.label }],
    ),
    pathStates: blocks.map(({ lsp }) => lsp.lightpath),
    pools: node.pools.map((pool) => ({ to: pool.to, taken: pool.takenFibres() })),
  };
}

function promisedClaims({ request, lsp, labels }: Origin): Claim[] {
  return labels.map((label, hop) => ({
    lightpath: request.lightpath,
    from: lsp?.route[hop] as NodeIndex,
    to: lsp?.route[hop + 1] as NodeIndex,
    label,
  }));
}

export function databases(node: LocalNode, ingress: Ingress): Databases {
  const id = (index: NodeIndex): string | null => (index === NO_NODE ? null : nodeId(node.network, index));
  const blocks = [...node.blocks];
  const psb = blocks.map(({ lsp, previous, next, labelSet, objects, sinceMs }) => ({
    lightpath: String(lsp.lightpath),
    attempt: lsp.attempt,
    route: lsp.route.map(id),
    previousHop: id(previous),
    nextHop: id(next),
    labelSet: listLabels(labelSet),
    contention: objects?.contention,
    suggested: objects?.suggested,
    sinceMs,
  }));
  const rsb = blocks.flatMap(({ lsp, next, rsb }) =>
    rsb === undefined
      ? []
      : [{ lightpath: String(lsp.lightpath), attempt: lsp.attempt, nextHop: id(next), ...rsb }],
  );
  const pools = node.pools.map(({ to, link, free }) => ({
    to: id(to),
    up: node.view.cutTo(to) === undefined,
    channels: link.channels,
    fibres: link.fibres,
    available: listLabels(free),
    used: rsb
      .filter(({ nextHop }) => nextHop === id(to))
      .map(({ label, lightpath, sinceMs }) => ({ label, lightpath, sinceMs }))
      .sort((a, b) => a.label - b.label),
  }));
  const cuts = node.view.cutLinks().map(({ a, b }) => ({ a: id(a), b: id(b) }));
  return { type: 'Databases', tables: { psb, rsb, pools, cuts, ...ingress.protocol.databases?.() } };
}
