import { type Static, Type } from '@sinclair/typebox';
import type { Request } from '../../proto/commands.js';
import type { Outcome, Report } from '../../proto/reports.js';
import { type Network, nodeId, roundTripMs } from '../../topologies/network.js';
import { describeRoute } from '../scenario/demand.js';
import { roundMs } from './rounding.js';

export const LightpathSchema = Type.Object({
  id: Type.String(),
  source: Type.String(),
  destination: Type.String(),
  state: Type.Union([
    Type.Literal('pending'),
    Type.Literal('up'),
    Type.Literal('blocked'),
    Type.Literal('failed'),
    Type.Literal('released'),
  ]),
  route: Type.Array(Type.String(), { description: 'The nodes of the last attempt.' }),
  labels: Type.Array(Type.Integer(), { description: 'One for each hop; empty unless it came up.' }),
  setupMs: Type.Optional(Type.Number({ description: 'From arrival until up, measured at the source.' })),
  propagationMs: Type.Optional(Type.Number({ description: 'The round trip of the route.' })),
  attempts: Type.Integer(),
  blocking: Type.Optional(Type.Union([Type.Literal('forward'), Type.Literal('backward')])),
  blockedAt: Type.Optional(Type.String({ description: 'The node that blocked it.' })),
  reason: Type.Optional(Type.String({ description: 'Why it failed.' })),
});
export type Lightpath = Static<typeof LightpathSchema>;

export function pendingRecord(
  network: Network,
  { lightpath, source, destination, route }: Request,
): Lightpath {
  return {
    id: String(lightpath),
    source: nodeId(network, source),
    destination: nodeId(network, destination),
    state: 'pending',
    route: describeRoute(network, route),
    labels: [],
    attempts: 0,
  };
}

/** The record once a node's report about it is taken in. */
export function updatedRecord(network: Network, record: Lightpath, report: Report): Lightpath {
  switch (report.type) {
    case 'Outcome':
      return concludedRecord(network, record, report);
    case 'Released':
      return { ...record, state: 'released' };
    case 'Collision':
      return record;
  }
}

function concludedRecord(network: Network, record: Lightpath, outcome: Outcome): Lightpath {
  const { verdict, route } = outcome;
  const propagationMs = roundTripMs(network, route);
  const concluded = {
    ...record,
    route: describeRoute(network, route),
    labels: [...outcome.labels],
    attempts: outcome.attempts,
    ...(route.length > 0 && { propagationMs: roundMs(propagationMs) }),
  };
  switch (verdict) {
    case 'established':
      return { ...concluded, state: 'up', setupMs: roundMs(denoised(outcome.setupMs, propagationMs)) };
    case 'failed':
      return { ...concluded, state: 'failed', reason: outcome.reason };
    default:
      return { ...concluded, state: 'blocked', blocking: verdict, blockedAt: nodeId(network, outcome.node) };
  }
}

/** Late in a long simulation, the clock's rounding error would otherwise show as a setup quicker than light. */
export function denoised(setupMs: number, propagationMs: number): number {
  return Math.abs(setupMs - propagationMs) < 1e-4 ? propagationMs : setupMs;
}
