/** What the fixtures are made from. Each fault lies well inside the traffic, which lasts about 3 s. */
const TRAFFIC = { erlangs: 20, holdingMs: 200, requests: 300 };
const scenario = ({ network, traffic, ...keys } = {}) => ({
  topology: 'mesh:6',
  mode: 'simulate',
  network: { channels: 4, linkDelayMs: 4, ...network },
  traffic: { ...TRAFFIC, ...traffic },
  ...keys,
});
const both = { bidirectional: true };
const wide = { channels: 24 };
const link = { a: 0, b: 1 };
const cut = [
  { atMs: 1800, kind: 'cut', ...link },
  { atMs: 2200, kind: 'repair', ...link },
];
const timers = { helloMs: 20, refreshMs: 100, setupTimeoutMs: 150 };
const ring = { links: [0, 1, 2, 3].map((a) => ({ a, b: (a + 1) % 4, oneWay: true, delayMs: 4 })) };
const pairs = [
  { source: 0, destination: 5 },
  { source: 1, destination: 5 },
];

const PLAIN_SCHEMES =
  `rsvp-ff rsvp-rd rsvp-lf cd-ff-lf sl-ff-rd sv-ff-rd cwl flagged-sets concat concat-flagged
  reserve-forward tdm-lc tdm-ff tdm-otsi ./policy.mjs ./protocol.cjs ./importing.mjs`.split(/\s+/);

export const SCENARIOS = {
  ...Object.fromEntries(PLAIN_SCHEMES.map((scheme) => [scheme, scenario({ scheme })])),
  'srp-local': scenario({ scheme: 'srp-local', topology: ring, traffic: { erlangs: 4, ...both } }),
  'srp-global': scenario({ scheme: 'srp-global', topology: ring, traffic: { erlangs: 4, ...both } }),
  'tdm-ll': scenario({ scheme: 'tdm-ll', network: { channels: 2, fibres: 2 } }),
  'concat under load': scenario({
    scheme: { name: 'concat-flagged', maxQueue: 2 },
    network: { channels: 2 },
  }),
  pcas: scenario({
    scheme: 'pcas',
    topology: 'ring:5',
    network: { fibres: 4, channels: 4, linkDelayMs: 15 },
  }),
  'scheme options': scenario({ scheme: { name: 'tdm-lc', updateMs: 50, raceRetries: 1 } }),
  'plug-in options': scenario({ scheme: { name: './policy.mjs', fromTop: true } }),
  bidirectional: scenario({ traffic: both }),
  fibres: scenario({ network: { channels: 2, fibres: 2 } }),
  'switching and processing': scenario({ network: { switchMs: 5, processingMs: 0.5 } }),
  'fixed routes by km': scenario({ topology: 'nsfnet', routing: { metric: 'km', ties: 'fixed' } }),
  'pinned routes': scenario({ topology: 'ring:5', routing: { routes: [[0, 4, 3, 2, 1]] } }),
  retries: scenario({ topology: 'ring:5', routing: { retries: 1, paths: 2 } }),
  pce: scenario({ routing: { by: 'pce' }, pce: { delayMs: 3 } }),
  slots: scenario({ network: wide, spectrum: { guardSlots: 1 }, traffic: { slots: [2, 4, 8] } }),
  'bit rates': scenario({
    topology: 'nsfnet',
    network: wide,
    traffic: { erlangs: 40, bitRatesGbps: [100] },
    spectrum: {
      reach: [
        { gbps: 100, slots: 4, km: 2000 },
        { gbps: 100, slots: 8, km: 20000 },
      ],
    },
  }),
  matrix: scenario({ traffic: { matrix: pairs.map((pair, index) => ({ ...pair, weight: index + 1 })) } }),
  'node weights': scenario({ traffic: { nodeWeights: { 0: 5, 5: 3 } } }),
  hotspot: scenario({ traffic: { hotspot: { ...pairs[0], erlangs: 4 } } }),
  'ticks and offsets': scenario({ traffic: { tickMs: 5, holdingOffsetMs: 20 } }),
  list: {
    ...scenario(),
    traffic: { list: pairs.map((pair, index) => ({ ...pair, atMs: index, holdingMs: 50 })) },
  },
  replications: scenario({ seed: 7, replications: 2, traffic: { requests: 150 } }),
  'cut and repair': scenario({ faults: cut, network: { channels: 8 } }),
  'restoration scheme': scenario({
    faults: cut,
    network: { channels: 8 },
    restoration: { scheme: 'rsvp-lf' },
  }),
  'kill and restart': scenario({
    timers,
    faults: [
      { atMs: 1800, kind: 'kill', node: 1 },
      { atMs: 1900, kind: 'restart', node: 1 },
    ],
  }),
  'loss and jitter': scenario({
    timers,
    faults: [
      { atMs: 1800, kind: 'impair', ...link, loss: 0.2, jitterMs: 2 },
      { atMs: 2200, kind: 'impair', ...link, loss: 0, jitterMs: 0 },
    ],
  }),
};

const small = { topology: 'line:3', traffic: { requests: 100 } };

/** Each leaves most keys to their defaults, which are part of what a stored point is known by. */
export const SWEEPS = {
  plain: scenario({ ...small, sweep: { scheme: ['rsvp-ff', 'sv-ff-rd'] } }),
  'default-warm-up': {
    topology: 'line:3',
    mode: 'simulate',
    network: { linkDelayMs: 20 },
    traffic: { arrivalsPerSecond: 10000, holdingMs: 1, requests: 100 },
    sweep: { seed: [1, 2] },
  },
  features: scenario({
    faults: cut,
    restoration: { trials: 2 },
    replications: 2,
    windows: 2,
    traffic: { slots: [1, 2] },
    sweep: { 'routing.by': ['source', 'pce'] },
  }),
  'plug-ins': scenario({ ...small, sweep: { scheme: ['./policy.mjs', './importing.mjs'] } }),
};
