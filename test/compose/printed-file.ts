import { expect } from 'vitest';
import { parse } from 'yaml';
import { cli } from '../support/cli.js';

interface Service {
  readonly command: string[];
  readonly environment: Record<string, string>;
  readonly healthcheck: { readonly test: string[] };
  readonly [key: string]: unknown;
}

interface PrintedFile {
  readonly services: Record<string, Service>;
  readonly [key: string]: unknown;
}

/** What `lambdabed compose` prints, as Docker reads it: YAML 1.1, with `$$` for a dollar sign. */
export async function printedFile(...args: string[]): Promise<PrintedFile> {
  const { stdout, stderr } = await cli('compose', ...args);
  expect(stderr).toBe('');
  expect(stdout.replaceAll('$$', '')).not.toMatch(/\$(?!\{(NODE_IMAGE|LAMBDABED_LOG):-)/);
  return parse(
    stdout.replaceAll('$$', () => '$'),
    { version: '1.1' },
  );
}
