import * as compose from 'docker-compose';
import { expect, test } from 'vitest';
import { cliJson, scratchFile } from '../../support/cli.js';
import { buildImage, hasDocker } from './engine.js';
import { apiAt, freePort, untilReady } from './lab-api.js';
import { generatedProject } from './project.js';

test.runIf(hasDocker)(
  'containers on the stepped clock give the lightpaths of the simulator, through a kill',
  async () => {
    await buildImage();
    const port = await freePort();
    const scenario = scratchFile('scenario.json', {
      topology: 'ring:3',
      network: { channels: 4 },
      timers: { helloMs: 100, setupTimeoutMs: 200 },
      traffic: { erlangs: 8, holdingMs: 100, requests: 200, warmup: 0 },
      faults: [
        { atMs: 500, kind: 'kill', node: 1 },
        { atMs: 1500, kind: 'restart', node: 1 },
      ],
    });
    await compose.upAll(await generatedProject(scenario, '--clock', 'stepped', '--port', `${port}`));
    await untilReady(apiAt(port));
    const real = await cliJson('run', scenario, '--records', '--url', `http://127.0.0.1:${port}`);
    expect(real).toMatchObject({ fidelity: { clock: 'stepped' }, audit: { ok: true } });
    expect(real.failures['node-down']).toBeGreaterThan(0);
    expect(real.lightpaths).toEqual(
      (await cliJson('run', scenario, '--records', '--mode=simulate')).lightpaths,
    );
  },
);
