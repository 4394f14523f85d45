import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { InputError, run } from 'lambdabed';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { cli, scratchFile } from '../support/cli.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

test("the package's entry point runs a scenario given as an object or a file", async () => {
  const scenario = { mode: 'simulate', traffic: { requests: 50 } };
  const result = await run(scenario, { records: true });
  expect(result.lightpaths).toHaveLength(50);
  expect((await run(scratchFile('s.json', { $schema: 'scenario.json', ...scenario }))).counts).toEqual(
    result.counts,
  );
  await expect(run({ sede: 1 })).rejects.toSatisfy(
    (error) => error instanceof InputError && error.code === 'unknown-key',
  );
});

test('a signal stops a run', async () => {
  const endless = run({ mode: 'simulate', traffic: { requests: 1e8 } }, { signal: AbortSignal.timeout(50) });
  await expect(endless).rejects.toMatchObject({ name: 'TimeoutError' });
});

test.each([
  ['scenario', 'experiments/erlang-b/4-channels.yaml'],
  ['topology', 'topologies/networks/nsfnet.yaml'],
])(
  'schemas/%s.json is current (npm run generate:schemas), takes %s, and refuses a typo',
  async (format, file) => {
    const shipped = JSON.parse(read(`schemas/${format}.json`));
    expect(shipped).toEqual(JSON.parse((await cli('schema', format)).stdout));
    const check = new Ajv().compile(shipped);
    expect([check(parse(read(file))), check({ ...parse(read(file)), typo: 1 })]).toEqual([true, false]);
  },
);
