import { expect, test } from 'vitest';
import { findNode, findRoute } from '../../topologies/node-lookup.js';
import { resolveNetwork } from '../../topologies/resolve.js';
import { refusal } from './refusal.js';

const network = resolveNetwork({
  name: 'net',
  nodes: [
    { id: 'a', name: 'Zürich' },
    { id: 'A', name: 'Paris' },
    { id: 7, name: 'paris' },
    { id: 'x', name: '7' },
  ],
  links: [
    { a: 'a', b: 'A' },
    { a: 'A', b: 7, oneWay: true },
  ],
});

test.each([
  ['a', 0],
  ['A', 1],
  [7, 2],
  ['X', 3],
  ['ZÜRICH', 0],
  ['Zu\u0308rich', 0],
])('finds %s', (ref, node) => {
  expect(findNode(network, ref, 'source')).toBe(node);
});

test.each([
  ['Zurich', 'net has no node "Zurich". Did you mean "Zürich"?'],
  ['Oslo', 'net has no node "Oslo". Use one of a (Zürich), A (Paris), 7 (paris) or x (7).'],
  ['Paris', '"Paris" could be A (Paris) or 7 (paris). Give the exact id.'],
])('refuses %s', (ref, message) => {
  expect(refusal(() => findNode(network, ref, 'source'))).toBe(`unknown-node | source: ${message}`);
});

test('finds a route', () => expect(findRoute(network, ['zürich', 'A', 7], 'route')).toEqual([0, 1, 2]));

test.each([
  [['a'], 'a route needs at least two nodes'],
  [['a', 'A', 'a'], 'the hop A → a returns to a'],
  [['a', 7], 'the hop a → 7 has no link'],
  [[7, 'A'], 'the hop 7 → A goes against a one-way link'],
])('refuses the route %j', (refs, message) => {
  expect(refusal(() => findRoute(network, refs, 'route'))).toContain(`impossible-route | route: ${message}`);
});
