import { type Document, subDocument } from '../../topologies/input/document.js';
import { InputError } from '../../topologies/input/input-error.js';
import type { Network } from '../../topologies/network.js';
import { PoissonTraffic } from '../traffic/poisson-traffic.js';
import { ScriptedTraffic } from '../traffic/scripted-traffic.js';
import type { Traffic } from '../traffic/traffic.js';
import { describeDemand, resolveDemand } from './demand.js';
import { LONGEST_MS, type TrafficInput } from './schema.js';

const DEFAULTS = { erlangs: 40, holdingMs: 1000, requests: 1000 } as const;

/** An empty network fills as 1 − e^(−t/holding): after six holding times it is within 0.25% of its load. */
const WARMUP_HOLDING_TIMES = 6;
const LEAST_WARMUP = 50;

export interface ResolvedTraffic {
  readonly traffic: Traffic;
  /** With every default filled in. */
  readonly description: TrafficInput;
}

/** `document` holds a value that fits `TrafficSchema`, or nothing. */
export function resolveTraffic(network: Network, document: Document): ResolvedTraffic {
  const input = (document.value ?? {}) as TrafficInput;
  return input.list ? resolveList(network, input, document) : resolvePoisson(network, input, document);
}

function resolveList(
  network: Network,
  { list = [], ...others }: TrafficInput,
  document: Document,
): ResolvedTraffic {
  const [other] = Object.keys(others);
  if (other !== undefined) {
    throw new InputError(
      'invalid-value',
      `${document.locate([other])}: ${other} describes random traffic, but traffic.list scripts every request. Remove one of them.`,
    );
  }
  const script = list.map(({ atMs }, index) => ({
    atMs,
    ...resolveDemand(network, subDocument(document, ['list', index])),
  }));
  return {
    traffic: new ScriptedTraffic(script),
    description: { list: script.map((entry) => ({ atMs: entry.atMs, ...describeDemand(network, entry) })) },
  };
}

function resolvePoisson(network: Network, input: TrafficInput, document: Document): ResolvedTraffic {
  const { holdingMs = DEFAULTS.holdingMs, requests = DEFAULTS.requests } = input;
  const { load, arrivalsPerMs } = resolveLoad(input, holdingMs, document);
  const warmup =
    input.warmup ??
    Math.max(LEAST_WARMUP, Math.ceil(WARMUP_HOLDING_TIMES * arrivalsPerMs * holdingMs - 1e-9));
  if ((warmup + requests) / arrivalsPerMs > LONGEST_MS) {
    throw new InputError(
      'invalid-value',
      `${document.locate([])}: the requests would span more than ${LONGEST_MS} ms, beyond which times lose precision. ` +
        'Use fewer requests and more replications.',
    );
  }
  return {
    traffic: new PoissonTraffic({ nodes: network.nodes.length, arrivalsPerMs, holdingMs, requests, warmup }),
    description: { ...load, holdingMs, requests, warmup },
  };
}

function resolveLoad(
  { erlangs, arrivalsPerSecond }: TrafficInput,
  holdingMs: number,
  document: Document,
): { load: TrafficInput; arrivalsPerMs: number } {
  if (arrivalsPerSecond !== undefined) {
    if (erlangs === undefined)
      return { load: { arrivalsPerSecond }, arrivalsPerMs: arrivalsPerSecond / 1000 };
    throw new InputError(
      'invalid-value',
      `${document.locate(['arrivalsPerSecond'])}: erlangs sets the arrival rate already. Give one of the two.`,
    );
  }
  if (holdingMs === 0) {
    throw new InputError(
      'invalid-value',
      `${document.locate(['holdingMs'])}: with a holding time of 0, a load in Erlang gives no arrival rate. Give arrivalsPerSecond.`,
    );
  }
  const load = erlangs ?? DEFAULTS.erlangs;
  return { load: { erlangs: load }, arrivalsPerMs: load / holdingMs };
}
