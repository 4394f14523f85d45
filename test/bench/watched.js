import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { WebSocket } from 'ws';
import { percentAbove } from './process-lab.js';
import { compared, medians } from './rounds.js';
import { MAIN } from './start-up.js';

const PANEURO = {
  topology: 'paneuro27',
  traffic: { arrivalsPerSecond: 50, holdingMs: 500, requests: 400, warmup: 100 },
};

/** Runs on one served lab, with and without the subscription that a dashboard holds. */
export async function watched() {
  const lab = spawn(process.execPath, [MAIN, 'up', '--topology', PANEURO.topology, '--port', '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const url = String((await once(lab.stdout, 'data'))[0]).trim();
  const run = async (seed) => {
    const body = JSON.stringify({ traffic: PANEURO.traffic, seed, records: true });
    const started = await fetch(`${url}/v1/runs`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    });
    const { id } = await started.json();
    for (;;) {
      await new Promise((resolve) => setTimeout(resolve, 2000));
      const { status, result } = await (await fetch(`${url}/v1/runs/${id}`)).json();
      if (status !== 'running') return percentAbove(result);
    }
  };
  const runWatched = async (seed) => {
    const socket = new WebSocket(`${url.replace('http', 'ws')}/v1/events`);
    await once(socket, 'message');
    return run(seed).finally(() => socket.close());
  };
  try {
    await run(0);
    return { '% above the round trip': compared(await medians({ watched: runWatched, unwatched: run })) };
  } finally {
    lab.kill();
    await once(lab, 'exit');
  }
}
