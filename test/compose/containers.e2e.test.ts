import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import * as compose from 'docker-compose';
import { describe, expect, onTestFinished, test } from 'vitest';
import { cli, scratchFile } from '../support/cli.js';
import { ownScript, requires, tool } from '../support/requires.js';
import { AWKWARD_IDS, AWKWARD_TOPOLOGY } from './awkward-ids.js';

const SHIPPED_PORT = 8080;
const PATIENTLY = { timeout: 120_000, interval: 500 };

type Project = compose.IDockerComposeOptions;

/** A project of its own, so that the test can never replace a developer's containers. It goes when the test ends. */
function project(config: string): Project {
  const name = `lambdabed-test-${randomBytes(4).toString('hex')}`;
  const options = { config, composeOptions: ['--project-name', name] };
  onTestFinished(async ({ task }) => {
    if (task.result?.state === 'fail') process.stderr.write((await compose.logs([], options)).out);
    await compose.down(options);
  });
  return options;
}

async function requireFreePort(port: number): Promise<void> {
  const server = createServer().listen(port, '127.0.0.1');
  await once(server, 'listening').catch(() => {
    throw new Error(`The shipped Compose files need 127.0.0.1:${port}. Stop the lab or server that has it.`);
  });
  await once(server.close(), 'close');
}

async function healthOfContainers(options: Project): Promise<string[]> {
  const ids = (await compose.execCompose('ps', ['--quiet'], options)).out.trim().split('\n');
  const { stdout } = await promisify(execFile)('docker', [
    'inspect',
    '-f',
    '{{.State.Health.Status}}',
    ...ids,
  ]);
  return stdout.trim().split('\n');
}

function apiAt(port: number) {
  return async (method: string, path: string, body?: object) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      // Docker's proxy hangs up until the controller listens, and Node 20's first fetch can miss that.
      signal: AbortSignal.timeout(10_000),
      ...(body && { headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) }),
    });
    const text = await response.text();
    return { status: response.status, body: text && JSON.parse(text) };
  };
}

const runnable = requires(
  'The Compose tests',
  ownScript('test:compose', 'Docker'),
  tool('docker', 'info'),
  tool('docker', 'compose', 'version'),
);

describe.runIf(runnable)('in containers', () => {
  test.each([
    ['ring.yaml', 9],
    ['mesh.yaml', 14],
  ])('%s comes up healthy with %i nodes, and signals lightpaths', async (file, nodes) => {
    await requireFreePort(SHIPPED_PORT);
    const lab = project(resolve(import.meta.dirname, '../../compose', file));
    const api = apiAt(SHIPPED_PORT);
    await compose.upAll({ ...lab, commandOptions: ['--build'] });
    await expect.poll(() => api('GET', '/healthz'), PATIENTLY).toMatchObject({ status: 200 });
    expect((await compose.exec('node-1', ['node', '-p', 'process.getuid()'], lab)).out).toMatch(/^[1-9]/);

    const created = await api('POST', '/v1/lightpaths', { source: '0', destination: '3' });
    expect(created).toMatchObject({ status: 201, body: { state: 'up' } });
    const { id, labels, setupMs, propagationMs } = created.body;
    expect(setupMs).toBeGreaterThanOrEqual(propagationMs);
    const trace = await api('GET', `/v1/lightpaths/${id}/trace`);
    expect(trace.body.items.map(({ type }) => type)).toEqual([
      ...labels.map(() => 'Path'),
      ...labels.map(() => 'Resv'),
    ]);
    expect((await api('DELETE', `/v1/lightpaths/${id}`)).status).toBe(204);

    const traffic = { erlangs: 20, holdingMs: 200, requests: 200 };
    const run = `/v1/runs/${(await api('POST', '/v1/runs', { traffic })).body.id}`;
    await expect.poll(async () => (await api('GET', run)).body.status, PATIENTLY).not.toBe('running');
    expect((await api('GET', run)).body).toMatchObject({
      status: 'done',
      result: { counts: { offered: 200, failed: 0 }, audit: { ok: true } },
    });

    await expect
      .poll(() => healthOfContainers(lab), { ...PATIENTLY, interval: 3000 })
      .toEqual(Array(nodes + 1).fill('healthy'));
  });

  test('a file saved elsewhere works with awkward ids, and with the controller started last', async () => {
    const topology = scratchFile('network.json', AWKWARD_TOPOLOGY);
    const { stdout } = await cli('compose', '--topology', topology, '--port', '0');
    const lab = project(scratchFile('lab.yaml', stdout));
    const { services } = (await compose.configServices(lab)).data;
    await compose.buildOne('controller', lab);
    await compose.upMany(
      services.filter((name) => name !== 'controller'),
      lab,
    );
    await compose.upOne('controller', lab);

    const api = apiAt((await compose.port('controller', 8080, lab)).data.port);
    await expect.poll(() => api('GET', '/healthz'), PATIENTLY).toMatchObject({ status: 200 });
    const ends = { source: AWKWARD_IDS[0], destination: AWKWARD_IDS.at(-1) };
    expect((await api('POST', '/v1/lightpaths', ends)).body).toMatchObject({
      state: 'up',
      route: AWKWARD_IDS,
    });
  });
});
