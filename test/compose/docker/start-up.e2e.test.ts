import * as compose from 'docker-compose';
import { describe, expect, test } from 'vitest';
import { scratchFile } from '../../support/cli.js';
import { AWKWARD_IDS, AWKWARD_TOPOLOGY } from '../awkward-ids.js';
import { buildImage, docker, hasDocker, shippedFile } from './engine.js';
import { apiAt, freePort, PATIENTLY, untilReady } from './lab-api.js';
import { containerIds, generatedProject, type Project, project } from './project.js';

const SHIPPED_PORT = 8080;

async function healthOfContainers(lab: Project): Promise<string[]> {
  return (await docker('inspect', '-f', '{{.State.Health.Status}}', ...(await containerIds(lab)))).split(
    '\n',
  );
}

describe.runIf(hasDocker)('in containers', () => {
  test.each([
    { file: 'ring.yaml', nodes: 9, awaitHealth: true },
    // Docker's first health check comes after 30 s, and is the same in both files.
    { file: 'mesh.yaml', nodes: 14, awaitHealth: false },
  ])('$file comes up with $nodes nodes, and signals lightpaths', async ({ file, nodes, awaitHealth }) => {
    await buildImage();
    await freePort(SHIPPED_PORT);
    const lab = project(shippedFile(file));
    const api = apiAt(SHIPPED_PORT);
    await compose.upAll(lab);
    await untilReady(api);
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

    expect((await api('GET', '/v1/nodes')).body.items).toHaveLength(nodes);
    if (!awaitHealth) return;
    await expect
      .poll(() => healthOfContainers(lab), { ...PATIENTLY, interval: 3000 })
      .toEqual(Array(nodes + 1).fill('healthy'));
  });

  test('a file saved elsewhere works with awkward ids, a PCE, a plug-in, and the controller started last', async () => {
    const topology = scratchFile('network.json', AWKWARD_TOPOLOGY);
    const lab = await generatedProject(
      '--topology',
      topology,
      '--port',
      '0',
      '--set',
      'routing.by=pce',
      '--scheme',
      './examples/most-used.js',
    );
    const { services } = (await compose.configServices(lab)).data;
    await compose.buildOne('controller', lab);
    await compose.upMany(
      services.filter((name) => name !== 'controller'),
      lab,
    );
    await compose.upOne('controller', lab);

    const api = apiAt((await compose.port('controller', 8080, lab)).data.port);
    await untilReady(api);
    const ends = { source: AWKWARD_IDS[0], destination: AWKWARD_IDS.at(-1) };
    const { body } = await api('POST', '/v1/lightpaths', ends);
    expect(body).toMatchObject({
      state: 'up',
      route: AWKWARD_IDS,
    });
    const trace = await api('GET', `/v1/lightpaths/${body.id}/trace`);
    expect(trace.body.items.map(({ type }) => type)).toContain('PcRep');
    expect(trace.body.items.find(({ type }) => type === 'Path').fields).toHaveProperty('data');
  });
});
