/** Each family's own messages and databases, on real processes. */
import { expect, test } from 'vitest';
import { servedLab } from '../../support/served-lab.js';

test('ADRENALINE signals both segments on nine processes, under local and global suggestions', async () => {
  const { api } = await servedLab('--topology=adrenaline', '--scheme=srp-global');
  for (const scheme of ['srp-local', 'srp-global']) {
    const { result } = await api.run({
      scheme,
      traffic: { arrivalsPerSecond: 100, holdingMs: 10, requests: 50, warmup: 0 },
    });
    expect(result).toMatchObject({ counts: { offered: 50, failed: 0 }, audit: { ok: true } });
    expect(result.setupMs.p50).toBeGreaterThan(10.8);
  }
  const { segments } = (await api.post('/v1/lightpaths', { source: '0', destination: '3' })).body;
  expect(segments.map(({ route }) => route.join(''))).toEqual(['0123', '3456780']);
  const { ring } = (await api.read('/v1/nodes/6')).databases;
  expect(ring.map(({ used }) => used[0].label)).toEqual(segments.flatMap(({ labels }) => labels));
});

test('on 14 processes slots shift with the link delays, and a lost race ends in NACK, REL and a retry', async () => {
  const { api } = await servedLab(
    '--topology=nsfnet',
    '--scheme=tdm-lc',
    '--set=network.channels=10',
    '--dilation=4',
  );
  // The second REQ passes node 7 before the first REP is back there, so both destinations pick slot 1.
  const requests = [0, 0.1].map((atMs) => ({ atMs, source: '0', destination: '8' }));
  const [winner, loser] = (await api.post('/v1/lightpaths/batch', { requests })).body.items;
  const { links } = await api.read('/v1/topology');
  const shift = Math.round((links.find(({ a, b }) => a === '0' && b === '7').km * 0.005) / 0.035);
  expect(winner).toMatchObject({
    state: 'up',
    route: ['0', '7', '8'],
    labels: [1, 1 + (shift % 10)],
    attempts: 1,
  });
  expect(loser).toMatchObject({ state: 'up', attempts: 2 });
  expect(loser.labels[0]).not.toBe(1);

  const types = (await api.read(`/v1/lightpaths/${loser.id}/trace`)).items
    .filter(({ attempt }) => attempt === 1)
    .map(({ type }) => type);
  expect(new Set(types)).toEqual(new Set(['REQ', 'REP', 'NACK', 'REL']));
  expect(await api.read('/v1/audit')).toMatchObject({ ok: true });
  const { lil, lsil } = (await api.read('/v1/nodes/0')).databases;
  expect(lsil.find(({ to }) => to === '7').slots[0]).toEqual({ slot: 1, availability: 0, constraint: 0 });
  expect(lil).toHaveLength(3);
});
