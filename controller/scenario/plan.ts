import type { Settings } from '../../proto/commands.js';
import type { NetworkSettings } from '../../topologies/format.js';
import { type Document, plainDocument, subDocument } from '../../topologies/input/document.js';
import { InputError } from '../../topologies/input/input-error.js';
import { validate } from '../../topologies/input/validate.js';
import { isNamedTopology, loadTopology } from '../../topologies/load.js';
import type { Network, Route } from '../../topologies/network.js';
import { findRoute } from '../../topologies/node-lookup.js';
import { resolveNetwork } from '../../topologies/resolve.js';
import type { Traffic } from '../traffic/traffic.js';
import { describeRoute } from './demand.js';
import { resolvePrecision } from './resolve-precision.js';
import { resolveTraffic } from './resolve-traffic.js';
import { type Scenario, ScenarioSchema } from './schema.js';
import { describeScheme, resolveScheme } from './scheme-choice.js';

/** A scenario that has every default filled in and names no file: running it again repeats the run. */
export type ResolvedScenario = Required<Omit<Scenario, '$schema' | 'sweep' | Occasional>> &
  Pick<Scenario, Occasional>;
type Occasional = 'precision' | 'maxRequests';

/** A scenario, checked and ready to run. */
export interface Plan {
  readonly scenario: ResolvedScenario;
  readonly network: Network;
  readonly settings: Settings;
  readonly traffic: Traffic;
  /** The dilation at which a lab starts. With `auto`, each run then finds its own. */
  readonly dilation: number;
}

export interface PlanOptions {
  /** What the scenario's file names are relative to. */
  readonly baseDir?: string;
  readonly warn?: (message: string) => void;
}

export function planScenario(document: Document, options: PlanOptions = {}): Plan {
  const input = validate(ScenarioSchema, document);
  const { topology: source = 'ring9', mode = 'emulate', seed = 1, dilation = 1, replications = 1 } = input;
  const topology = loadTopology(
    typeof source === 'string' ? source : subDocument(document, ['topology']),
    options,
  );
  if (input.sweep) options.warn?.(`${document.locate(['sweep'])}: only \`lambdabed sweep\` uses this key.`);
  const unpinned = resolveNetwork(topology, input.network);
  const pinned = resolvePinnedRoutes(unpinned, subDocument(document, ['routing', 'routes']));
  const network = {
    ...unpinned,
    routes: [...unpinned.routes.filter((route) => !pinned.some(sameEnds(route))), ...pinned],
  };

  const scheme = resolveScheme(
    input.scheme === undefined ? plainDocument('rsvp-ff', '') : subDocument(document, ['scheme']),
  );
  const routing = { metric: input.routing?.metric ?? 'hops', ties: input.routing?.ties ?? 'random' } as const;
  const timers = { setupTimeoutMs: 10_000, ...input.timers };
  const { traffic, description } = resolveTraffic(network, subDocument(document, ['traffic']), options);
  return {
    scenario: {
      topology: typeof source === 'string' && isNamedTopology(source) ? source : topology,
      mode,
      seed,
      scheme: describeScheme(scheme),
      dilation,
      network: { ...sharedSettings(network), ...input.network },
      routing: {
        ...routing,
        ...(pinned.length > 0 && { routes: pinned.map((route) => describeRoute(network, route)) }),
      },
      traffic: description,
      replications,
      ...resolvePrecision(document, mode, traffic.requests * replications),
      timers,
    },
    network,
    settings: { scheme, routing, timers, seed, replication: 0 },
    traffic,
    dilation: dilation === 'auto' ? 1 : dilation,
  };
}

function resolvePinnedRoutes(network: Network, document: Document): Route[] {
  const routes: Route[] = [];
  for (const [index, nodes] of ((document.value ?? []) as string[][]).entries()) {
    const place = document.locate([index]);
    const route = findRoute(network, nodes, place);
    if (routes.some(sameEnds(route))) {
      throw new InputError(
        'invalid-value',
        `${place}: an earlier route pins this pair already. Keep one of them.`,
      );
    }
    routes.push(route);
  }
  return routes;
}

function sameEnds(a: Route): (b: Route) => boolean {
  return (b) => a[0] === b[0] && a.at(-1) === b.at(-1);
}

/** Channels and fibres only where all links agree: stated in a scenario, they would override the links' own. */
function sharedSettings({ links, switchMs, processingMs }: Network): NetworkSettings {
  const shared = (key: 'channels' | 'fibres'): NetworkSettings =>
    links.every((link) => link[key] === links[0]?.[key]) ? { [key]: links[0]?.[key] } : {};
  return { ...shared('channels'), ...shared('fibres'), switchMs, processingMs };
}
