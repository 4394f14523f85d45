import { expect, test } from 'vitest';
import { loadTopology } from '../../topologies/load.js';
import { resolveNetwork } from '../../topologies/resolve.js';
import { shortestPathTree } from '../../topologies/routing/shortest-path-tree.js';
import { refusal } from './refusal.js';

test.each([
  ['ring:3', '0-1 1-2 2-0'],
  ['uniring:3', '0>1 1>2 2>0'],
  ['line:3', '0-1 1-2'],
  ['grid:2x3', '0-1 0-3 1-2 1-4 2-5 3-4 4-5'],
  ['GRID:3X1', '0-1 1-2'],
  ['mesh:3', '0-1 0-2 1-2'],
])('%s has the links %s', (spec, expected) => {
  const { name, links } = loadTopology(spec, { warn: expect.unreachable });
  expect(name).toBe(spec.toLowerCase());
  expect(links.map(({ a, b, oneWay }) => `${a}${oneWay ? '>' : '-'}${b}`).join(' ')).toBe(expected);
  expect(new Set(links.map(({ km }) => km))).toEqual(new Set([100]));
});

test('a mesh stays connected without any one node', () => {
  for (let size = 3; size <= 60; size++) {
    const network = resolveNetwork(loadTopology(`mesh:${size}`));
    for (let lost = 0; lost < size; lost++) {
      const policy = { metric: 'hops', ties: 'random' } as const;
      const tree = shortestPathTree(
        network,
        (lost + 1) % size,
        policy,
        ({ a, b }) => a !== lost && b !== lost,
      );
      expect(tree.order.length, `mesh:${size} without ${lost}`).toBe(size - 1);
    }
  }
});

test.each([12, 100, 5000])('mesh:%i has a mean degree of 3.5', (size) => {
  expect((2 * loadTopology(`mesh:${size}`).links.length) / size).toBe(3.5);
});

test.each([
  ['ring:2', 'ring:N takes from 3 to 5000 nodes, not 2'],
  ['grid:100x100', 'grid:RxC takes from 2 to 5000 nodes, not 10000'],
  ['grid:4', 'expected grid:RxC in whole numbers, such as grid:4x5'],
  ['line:2.5', 'expected line:N'],
  ['mesh:', 'expected mesh:N'],
])('refuses %s', (spec, message) => {
  expect(refusal(() => loadTopology(spec))).toContain(`invalid-value | ${spec}: ${message}`);
});
