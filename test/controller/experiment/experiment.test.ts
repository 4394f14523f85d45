import { expect, test } from 'vitest';
import { simulate } from '../../support/simulate.js';
import { links } from '../../support/story.js';

const busyRing = { topology: 'ring9', traffic: { erlangs: 40, holdingMs: 200, requests: 2000 } };

test('a scripted run gives the figures that can be worked out by hand', async () => {
  const list = [
    { atMs: 1000, source: 'C', destination: 'B' },
    { atMs: 0, source: 'A', destination: 'C', holdingMs: 500 },
    { atMs: 60, source: 'B', destination: 'C', holdingMs: 500 },
  ];
  const result = await simulate({ topology: links('A-B B-C', 40), traffic: { list } }, { records: true });
  expect(result).toMatchObject({
    formatVersion: 1,
    counts: { offered: 3, established: 2, forward: 0, backward: 1, failed: 0 },
    blocking: { total: { mean: 1 / 3 }, forward: { mean: 0 }, backward: { mean: 1 / 3 } },
    setupMs: { mean: 120, p50: 80, p95: 160, max: 160 },
    contention: { collisions: 1, collidedRequests: 1 },
    messages: { Path: { count: 4 }, Resv: { count: 4 }, ResvErr: { count: 1 }, PathTear: { count: 3 } },
    audit: { ok: true },
  });
  // B holds one of eight labels from 120 to 700 ms, and the last outcome comes at 1080 ms.
  expect(result.contention.links[0]).toEqual({
    from: 'B',
    to: 'C',
    collisions: 1,
    utilisation: expect.closeTo(580 / 1080 / 8, 6),
  });
  expect(result.lightpaths.map(({ source, state }) => `${source} ${state}`)).toEqual([
    'C up',
    'A released',
    'B blocked',
  ]);
  expect(result).not.toHaveProperty('fidelity');
});

test('the warm-up is in no figure', async () => {
  const { counts, messages, contention, lightpaths } = await simulate(busyRing, { records: true });
  const up = lightpaths.filter(({ setupMs }) => setupMs !== undefined);
  expect(lightpaths).toHaveLength(2000);
  expect(counts.established).toBe(up.length);
  expect(contention.collisions).toBe(counts.backward);
  expect(messages.PathTear.count).toBe(up.reduce((hops, { labels }) => hops + labels.length, 0));
  expect(up.filter(({ setupMs, propagationMs }) => setupMs !== propagationMs)).toEqual([]);
});

test("a result's scenario repeats the run, and another seed does not", async () => {
  const first = await simulate({ ...busyRing, scheme: 'rsvp-rd', replications: 2 });
  expect({ ...(await simulate(first.scenario)), wallMs: 0 }).toEqual({ ...first, wallMs: 0 });
  expect((await simulate({ ...first.scenario, seed: 2 })).counts).not.toEqual(first.counts);
});

test('failed requests are counted apart from blocking, with a warning', async () => {
  const result = await simulate({ topology: links('A-B C-D', 0), traffic: { erlangs: 1, requests: 300 } });
  expect(result.failures).toEqual({ 'no-route': result.counts.failed });
  expect(result.counts.failed + result.counts.established).toBe(300);
  expect(result.blocking.total.mean).toBe(0);
  expect(result.unsignalled).toBe(result.counts.failed);
  const share = Number(((100 * result.counts.failed) / 300).toPrecision(3));
  expect(result.warnings).toEqual([
    expect.stringContaining(
      `failed (no-route), and ${share}% of all requests were never signalled. Failed requests count as offered`,
    ),
  ]);
});
