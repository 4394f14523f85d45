import { expect, test } from 'vitest';
import { cliJson, scratchFile, startCli } from '../../support/cli.js';
import { links } from '../../support/story.js';

const race = {
  topology: links('A-B B-C', 40),
  traffic: {
    list: [
      { atMs: 0, source: 'A', destination: 'C' },
      { atMs: 60, source: 'B', destination: 'C' },
    ],
  },
};

test('a scripted race collides on real processes, and dilated times are reported undilated', async () => {
  const result = await cliJson('run', scratchFile('race.json', race), '--records', '--dilation', '5');
  expect(result.lightpaths).toMatchObject([
    { state: 'up', labels: [1, 1], propagationMs: 160 },
    { state: 'blocked', blocking: 'backward', blockedAt: 'B' },
  ]);
  const { setupMs } = result.lightpaths[0];
  expect(setupMs).toBeGreaterThan(160);
  expect(result.wallMs).toBeGreaterThan(5 * setupMs);
  // The hosts' own account of their lateness must explain all of the delay beyond propagation.
  expect(result.fidelity.addedMs).toBeCloseTo(setupMs - 160, 3);
  expect(result.fidelity.overhead).toBeCloseTo(setupMs / 160 - 1, 5);
  expect(result.messages.Path.bytes).toBeGreaterThan(0);
  expect(result.audit.ok).toBe(true);
});

test('under load every request is counted, none beats light, and the audit is clean', async () => {
  const load = ['--erlangs', '20', '--holding-ms', '100', '--requests', '300', '--replications', '2'];
  const modelled = ['--set', 'network.switchMs=2', '--set', 'network.processingMs=0.1'];
  const result = await cliJson('run', '--topology', 'ring9', ...load, ...modelled, '--records');
  const up = result.lightpaths.filter(({ setupMs }) => setupMs !== undefined);
  expect(result.counts).toMatchObject({ offered: 600, established: up.length, failed: 0 });
  expect(result.counts.backward).toBeGreaterThan(0);
  expect(up.filter((path) => path.setupMs < path.propagationMs + 2 + 0.2 * path.labels.length)).toEqual([]);
  expect(result.audit.ok).toBe(true);
});

test('logs are JSON lines tagged with node and lightpath', async () => {
  const env = { ...process.env, LAMBDABED_LOG: 'debug' };
  const { stderr } = await startCli(['run', scratchFile('race.json', race)], { env }).finished;
  const entries = stderr
    .split('\n')
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line));
  expect(entries).toContainEqual(
    expect.objectContaining({ node: 'B', lightpath: '1', neighbour: 'C', msg: 'sent Path' }),
  );
});

test.each([
  ['Ctrl-C', (child) => child.kill('SIGINT'), 130, 'Stopped by SIGINT'],
  ['SIGKILL', (child) => child.kill('SIGKILL'), null, ''],
])('%s in the middle of a run leaves no node process', async (_, stop, exitCode, message) => {
  const env = { ...process.env, LAMBDABED_LOG: 'info' };
  const { child, output, finished } = startCli(['run', '--topology', 'line:3'], { env });
  await expect.poll(() => output.stderr, { timeout: 20_000 }).toContain('Outcome');
  stop(child);
  // The nodes share the controller's stderr, so it closes only when the last of them has gone.
  expect(await finished).toMatchObject({
    code: exitCode,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
