import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { nodeEnvironment } from '../../dist/controller/lab/node-children.js';
import { withProcessLab } from './process-lab.js';
import { compared, medians } from './rounds.js';

export const MAIN = fileURLToPath(new URL('../../dist/controller/cli/main.js', import.meta.url));

/** Until each of the processes has printed something. */
async function startMs(count, args) {
  const beganMs = performance.now();
  const children = Array.from({ length: count }, () =>
    spawn(process.execPath, args, { stdio: ['pipe', 'pipe', 'inherit'], env: nodeEnvironment() }),
  );
  await Promise.all(children.map(({ stdout }) => once(stdout, 'data')));
  const tookMs = performance.now() - beganMs;
  await Promise.all(children.map((child) => child.kill() && once(child, 'exit')));
  return tookMs;
}

const loading = (file) => () => startMs(27, [fileURLToPath(new URL(`baselines/${file}`, import.meta.url))]);

export async function startUp() {
  const { lab, up, imported, required } = await medians({
    lab: () => {
      const beganMs = performance.now();
      return withProcessLab({ topology: 'paneuro27' }, () => performance.now() - beganMs);
    },
    up: () => startMs(1, [MAIN, 'up', '--topology', 'paneuro27', '--port', '0']),
    imported: loading('load-ws.js'),
    required: loading('load-ws.cjs'),
  });
  return {
    "ms until 27 nodes are healthy, and import 'ws'": compared({ ours: lab, ws: imported }),
    'the whole of `lambdabed up`': compared({ ours: up, ws: imported }),
    "27 nodes, and require('ws')": compared({ ours: lab, ws: required }),
  };
}
