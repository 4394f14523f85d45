import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { expect } from 'vitest';

export const PATIENTLY = { timeout: 90_000, interval: 250 };

export type Api = ReturnType<typeof apiAt>;

export function apiAt(port: number, token?: string) {
  return async (method: string, path: string, body?: object) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      // Docker's proxy hangs up until the controller listens, and Node 20's first fetch can miss that.
      signal: AbortSignal.timeout(method === 'GET' ? 5000 : PATIENTLY.timeout),
      headers: {
        ...(body && { 'content-type': 'application/json' }),
        ...(token && { authorization: `Bearer ${token}` }),
      },
      ...(body && { body: JSON.stringify(body) }),
    });
    const text = await response.text();
    return { status: response.status, body: text && JSON.parse(text) };
  };
}

export async function untilReady(api: Api): Promise<void> {
  await expect.poll(() => api('GET', '/healthz'), PATIENTLY).toMatchObject({ status: 200 });
}

/** Resolves to `port`, or without one to any port, once it has been found free. */
export async function freePort(port = 0): Promise<number> {
  const server = createServer().listen(port, '127.0.0.1');
  await once(server, 'listening').catch(() => {
    throw new Error(`This test needs 127.0.0.1:${port}. Stop the lab or server that has it.`);
  });
  const found = (server.address() as AddressInfo).port;
  await once(server.close(), 'close');
  return found;
}
