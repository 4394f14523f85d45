import { expect, test } from 'vitest';
import { cli, cliJson, scratchFile } from '../../support/cli.js';
import { links } from '../../support/story.js';

test('the modes agree in full on a script whose races have 10 ms margins', async () => {
  // A→C takes its label at B at 120 ms. The rivals' Resvs reach B 10 ms after that, and 10 ms before.
  const race = (atMs, rivalAfterMs) => [
    { atMs, source: 'A', destination: 'C', holdingMs: 20 },
    { atMs: atMs + rivalAfterMs, source: 'B', destination: 'C', holdingMs: 30 },
  ];
  const scenario = {
    topology: links('A-B B-C', 40),
    dilation: 4,
    traffic: { list: [...race(0, 50), ...race(300, 30)] },
  };
  const { emulate, simulate, agreement, addedMs } = await cliJson(
    'compare',
    scratchFile('s.json', scenario),
    '--records',
  );
  expect(simulate.lightpaths.map(({ blocking }) => blocking)).toEqual([
    undefined,
    'backward',
    'backward',
    undefined,
  ]);
  expect(agreement).toBe(1);
  expect(addedMs).toBeCloseTo(emulate.fidelity.addedMs, 3);
});

test('a distorted run says so and names a dilation', async () => {
  const { stderr, stdout } = await cli(
    'run',
    '--topology=line:2',
    '--set=network.linkDelayMs=0.001',
    '--erlangs=1',
    '--holding-ms=5',
    '--requests=20',
  );
  expect(stdout).toMatch(/Fidelity +distorted/);
  expect(stderr).toMatch(/distorted.*--dilation \d+/);
});

test('dilation auto leaves a slow network at 1, and the result states the number', async () => {
  const scenario = {
    topology: links('A-B', 150),
    dilation: 'auto',
    traffic: { list: [{ atMs: 0, source: 'A', destination: 'B' }] },
  };
  expect(await cliJson('run', scratchFile('s.json', scenario))).toMatchObject({
    scenario: { dilation: 1 },
    counts: { offered: 1 },
  });
});
