import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../../controller/index.js';
import { scratchFolder } from '../support/cli.js';
import released from './fixtures/lightpaths.json' with { type: 'json' };
import { summary } from './records.js';
import { furnish, WORKSPACE } from './workspace.js';

test.each(released.cases)(
  "the release's scenario for $name gives its lightpaths",
  async ({ name, scenario, expected }) => {
    const text = JSON.stringify(scenario);
    const here = text.includes(WORKSPACE)
      ? JSON.parse(text.replaceAll(WORKSPACE, furnish(scratchFolder(), resolve('.'))))
      : scenario;
    const warnings: string[] = [];
    const result = await run(here, { records: true, warn: (warning) => warnings.push(warning) });
    expect(summary(result, released.fields)).toEqual(expected);
    expect(warnings.join()).not.toMatch(/has changed/);
    expect(/imports could not be checked/.test(warnings.join())).toBe(name === './importing.mjs');
  },
);
