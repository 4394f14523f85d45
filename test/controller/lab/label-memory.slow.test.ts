import { expect, test } from 'vitest';
import { startCli } from '../../support/cli.js';

test('under a small heap, a network that nearly fills it runs, and a larger one is refused before it dies', async () => {
  const run = (topology) =>
    startCli(
      `run --mode simulate --requests 10 --topology ${topology} --set network.channels=4096 --set network.fibres=1024`.split(
        ' ',
      ),
      { env: { NODE_OPTIONS: '--max-old-space-size=128 --max-semi-space-size=16' } },
    ).finished;
  expect(await run('mesh:10')).toMatchObject({ code: 0 });
  expect(await run('mesh:14')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^error: mesh:14: .*Use fewer/m),
  });
});
