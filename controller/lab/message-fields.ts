/** What a message carries, as people read it. */

import { difference, formatLabels, type Label, labelSetOf, listLabels } from '../../proto/label-set.js';
import { Cause, type ErrorSpec, type LspMessage, type Path, type Resv } from '../../proto/messages.js';
import type { ResvObjects } from '../../proto/objects.js';
import type { Rsil } from '../../proto/tdm-messages.js';
import { type Network, nodeId } from '../../topologies/network.js';
import { roundMs } from '../experiment/rounding.js';

export type MessageFields = Readonly<Record<string, string | number>>;

const CAUSE_NAMES: Readonly<Record<Cause, string>> = {
  [Cause.labelSetEmpty]: 'label-set-empty',
  [Cause.labelTaken]: 'label-taken',
  [Cause.noPathState]: 'no-path-state',
  [Cause.linkDown]: 'link-down',
  [Cause.labelLapsed]: 'label-lapsed',
  [Cause.stateLost]: 'state-lost',
};

export function messageFields(network: Network, message: LspMessage): MessageFields {
  const { segment, width } = message.lsp;
  return {
    ...(segment > 0 && { segment: 'return' }),
    ...ownFields(network, message),
    ...(width > 1 && { width }),
  };
}

function ownFields(network: Network, message: LspMessage): MessageFields {
  switch (message.type) {
    case 'Path':
      return pathFields(message);
    case 'Resv':
      return {
        label: message.label,
        ...resvFields(message.objects),
        ...detourFields(network, message),
        ...(message.switchMs > 0 && { switchMs: roundMs(message.switchMs) }),
      };
    case 'PathErr':
    case 'ResvErr':
    case 'Notify':
    case 'NACK':
      return errorFields(network, message.error);
    case 'Resuggest':
      return { suggested: message.suggested };
    case 'PathTear':
      return resvFields(message.objects);
    case 'REQ':
      return { delay: message.delaySlots, ...rsilFields(message.rsil) };
    case 'REP':
      return {
        slot: message.routeSlot || 'any',
        delay: message.delaySlots,
        ...(message.lsal.length > 0 && {
          lsal: message.lsal.map(({ slot, availability }) => `${slot}:${availability}`).join('|'),
        }),
      };
    case 'PcRep':
      return { route: formatRoute(network, message.route) || 'none' };
    case 'PcReq':
      return {
        ...(message.gbps > 0 && { gbps: message.gbps }),
        ...(message.tried.length > 0 && {
          tried: message.tried.map(({ nodes }) => formatRoute(network, nodes)).join('|'),
        }),
      };
    case 'REL':
    case 'ResvTear':
      return {};
  }
}

function pathFields({ labelSet, objects = {} }: Path): MessageFields {
  const {
    suggested,
    contention,
    weights = [],
    flaggedSets = [],
    earlierSets = [],
    upstreamLabel,
    returnSet,
    data = [],
  } = objects;
  const unflagged = flaggedSets.reduce((rest, { set }) => difference(rest, set), labelSet);
  return {
    labels: [...earlierSets.map(({ set }) => set), unflagged].map(formatLabels).join('|'),
    ...(flaggedSets.length > 0 && { flagged: flaggedSets.map(({ set }) => formatLabels(set)).join('|') }),
    ...(suggested && { suggested }),
    ...(returnSet && { returnLabels: formatLabels(returnSet.set) }),
    ...(upstreamLabel && { upstream: upstreamLabel }),
    ...(contention !== undefined && { cd: Number(contention) }),
    ...(weights.length > 0 && { weights: formatWeights(listLabels(labelSet), weights) }),
    ...(data.length > 0 && { data: data.join() }),
  };
}

function rsilFields({ availability, constraint }: Rsil): MessageFields {
  return {
    ...(availability.length > 0 && { availability: availability.join() }),
    ...(constraint.length > 0 && { constraint: constraint.join() }),
  };
}

function resvFields({ labels = [], segments = [] }: ResvObjects = {}): MessageFields {
  return {
    ...(labels.length > 0 && { labels: labels.join('|') }),
    ...(segments.length > 0 && { segments: segments.map(({ label }) => label).join('|') }),
  };
}

function detourFields(network: Network, { lsp, objects = {} }: Resv): MessageFields {
  const { detour, cycles = [] } = objects;
  return {
    ...(detour && { cycle: detour.cycle, rejoin: nodeId(network, detour.rejoin) }),
    ...(cycles.length > 0 && { route: formatRoute(network, lsp.route) }),
  };
}

function formatRoute(network: Network, route: readonly number[]): string {
  return route.map((node) => nodeId(network, node)).join('-');
}

/** Labels by weight: `1:1501;2-8:501`. */
function formatWeights(labels: readonly Label[], weights: readonly number[]): string {
  const distinct = new Set(labels.map((label) => weights[label - 1]));
  const having = (weight?: number): string =>
    formatLabels(labelSetOf(labels.filter((label) => weights[label - 1] === weight)));
  return [...distinct].map((weight) => `${having(weight)}:${weight}`).join(';');
}

function errorFields(network: Network, { cause, node, neighbour }: ErrorSpec): MessageFields {
  return { error: CAUSE_NAMES[cause], link: `${nodeId(network, node)}→${nodeId(network, neighbour)}` };
}
