import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { readScenario } from '../../../controller/cli/scenario-flags.js';
import { planScenario } from '../../../controller/scenario/plan.js';
import { SCHEMES } from '../../../node/schemes/registry.js';
import { scratchFile, scratchFolder } from '../../support/cli.js';
import { fuzzing, mutatedBytes, mutatedValue, randomBytes } from '../../support/mutations.js';
import { links } from '../../support/story.js';
import { refusal } from '../../topologies/refusal.js';

const ends = { source: 'A', destination: 'C' };
const topology = {
  ...links('A-B B-C C-A'),
  nodes: [{ id: 'A', name: 'Alba', lat: 1, lon: 2 }, { id: 'B' }, { id: 'C' }],
  routes: [['A', 'B', 'C']],
};

const SCENARIOS = [
  {
    topology,
    seed: 2,
    dilation: 'auto',
    network: { channels: 4, fibres: 2, switchMs: 1, processingMs: 1 },
    routing: { metric: 'km', paths: 2, retries: 1, routes: [['B', 'C']] },
    traffic: { erlangs: 5, holdingMs: 10, nodeWeights: { A: 2 }, hotspot: { ...ends, erlangs: 1 } },
    timers: { setupTimeoutMs: 100, refreshMs: 300, helloMs: 100 },
    faults: [
      { atMs: 1, kind: 'cut', a: 'A', b: 'B' },
      { atMs: 2, kind: 'kill', node: 'C' },
      { atMs: 3, kind: 'impair', a: 'B', b: 'C', loss: 0.1, jitterMs: 1 },
    ],
    restoration: { scheme: 'rsvp-ff' },
  },
  {
    topology,
    traffic: { list: [{ atMs: 0, ...ends, holdingMs: 5, route: ['A', 'C'] }] },
    routing: { by: 'pce' },
  },
  {
    topology: 'grid:2x2',
    mode: 'simulate',
    precision: 0.1,
    traffic: { arrivalsPerSecond: 9, tickMs: 1, matrix: [{ source: 0, destination: 3, weight: 1 }] },
  },
];

const SCHEME_SCENARIOS = SCHEMES.map(({ name, options }) => ({
  topology: 'ring:4',
  scheme: {
    name,
    ...Object.fromEntries(Object.entries(options).map(([key, option]) => [key, option.default])),
  },
}));

function read(folder, content) {
  return refusal(() => {
    const { document, baseDir } = readScenario(scratchFile('scenario', content, folder), {});
    planScenario(document, { baseDir, warn: () => {} });
  });
}

const damaged = (scenario) =>
  fc.oneof(
    mutatedValue(scenario).map((value) => JSON.stringify(value)),
    mutatedValue(scenario).map((value) => stringify(value)),
    mutatedBytes(JSON.stringify(scenario)),
    mutatedBytes(stringify(scenario)),
  );

test('any scenario file is planned, or refused as bad input', () => {
  const folder = scratchFolder();
  for (const scenario of SCENARIOS) expect(read(folder, scenario)).toBe('accepted');
  const content = fc.oneof(
    randomBytes,
    ...SCENARIOS.map(damaged),
    fc.oneof(...SCHEME_SCENARIOS.map(damaged)),
  );
  fc.assert(
    fc.property(content, (bytes) => void read(folder, bytes)),
    fuzzing(200),
  );
});

test.each([
  ['file', 'atMs,source,destination,holdingMs,route\n0,A,C,1.5,A>B>C\n2,"B",A,,\n'],
  ['matrix', ';A;B;C\nA;0;1,5;2\nB;1;0;2\nC;1;1;0\n'],
])('so is any traffic.%s', (key, csv) => {
  const folder = scratchFolder();
  const readWith = (bytes) =>
    read(folder, { topology, traffic: { [key]: scratchFile('t.csv', bytes, folder) } });
  expect(readWith(csv)).toBe('accepted');
  fc.assert(
    fc.property(mutatedBytes(csv), (bytes) => void readWith(bytes)),
    fuzzing(40),
  );
});
