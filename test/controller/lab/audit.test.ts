import { expect, test } from 'vitest';
import { audit } from '../../../controller/lab/audit.js';
import { compareHoldings } from '../../../controller/lab/audit-findings.js';
import { askAll } from '../../../controller/lab/lab.js';
import { links, Story } from '../../support/story.js';

/** Audits A→C on label 1, after `spoil` has changed what node B reports. */
async function auditWith(spoil, cuts = []) {
  const story = new Story({ topology: links('A-B B-C') });
  story.request(0, 'A', 'C');
  await story.until(100);
  const holdings = await askAll(story.lab, { type: 'GetHoldings' });
  spoil(holdings[1], holdings[1].pools[1].taken);
  return compareHoldings(story.network, holdings, cuts);
}

test('a sound network passes', async () => {
  expect(await auditWith(() => {})).toEqual({
    ok: true,
    doubleBooked: 0,
    leaked: 0,
    missing: 0,
    problems: [],
  });
});

test('a label held twice is found', async () => {
  const found = await auditWith((node, taken) => {
    node.reserved.push({ ...node.reserved[0], lightpath: 9 });
    taken[0] = 2;
  });
  expect(found).toMatchObject({ ok: false, doubleBooked: 1, leaked: 1 });
  expect(found.problems).toContain('label 1 on B→C is held for lightpath 9, which does not use it');
});

test('a pool that offers a held label is found', async () => {
  expect(await auditWith((_, taken) => taken.fill(0))).toMatchObject({
    ok: false,
    doubleBooked: 1,
    leaked: 0,
  });
});

test('a label that left its pool for no lightpath is found', async () => {
  expect(await auditWith((_, taken) => taken.fill(1, 7))).toMatchObject({
    ok: false,
    doubleBooked: 0,
    leaked: 1,
  });
});

test('a live lightpath that lacks a hop is found', async () => {
  const found = await auditWith((node, taken) => {
    node.reserved.pop();
    taken.fill(0);
  });
  expect(found).toMatchObject({ ok: false, missing: 1, leaked: 0 });
});

test.each([1, 9])('a PSB too many for lightpath %d is found', async (lightpath) => {
  expect(await auditWith((node) => node.pathStates.push({ lightpath, route: [0, 1] }))).toMatchObject({
    ok: false,
    leaked: 1,
  });
});

test('a lightpath that is up on a cut link is found', async () => {
  expect(await auditWith(() => {}, [1])).toMatchObject({ ok: false, missing: 1 });
});

test('the audit waits for signalling in flight', async () => {
  const story = new Story({ topology: links('A-B B-C') });
  const id = story.request(0, 'A', 'C', { holdingMs: 0 });
  await story.until(25);
  expect((await audit(story.lab)).ok).toBe(true);
  await story.until(100);
  expect(story.record(id).state).toBe('released');
});
