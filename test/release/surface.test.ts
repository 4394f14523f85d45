import { execFileSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';
import released from './fixtures/surface.json' with { type: 'json' };

let current: Record<string, string[]>;

beforeAll(() => {
  current = JSON.parse(
    execFileSync(process.execPath, ['test/release/surface.js', '.'], { encoding: 'utf8' }),
  );
});

test.each(Object.keys(released))("the release's %s remain", (kind) => {
  expect(released[kind].filter((name) => !current[kind].includes(name))).toEqual([]);
});
