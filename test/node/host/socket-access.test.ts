import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { listen } from '../../../node/host/sockets.js';

test.each([
  ['ours', {}],
  ['ours', { authorization: 'Bearer lab:' }],
  ['ours', { authorization: 'Bearer lab:ourS' }],
  ['ours', { authorization: 'Bearer ours' }],
  ['ours', { authorization: 'Bearer lab:ours', origin: 'null' }],
  ['ours', { authorization: 'Bearer lab:ours', origin: '' }],
  ['', {}],
  ['', { authorization: 'Bearer lab:', origin: 'http://127.0.0.1' }],
])('a socket with the key %j refuses the headers %j', async (key, headers) => {
  const accept = vi.fn();
  const listener = await listen({ host: '127.0.0.1', port: 0, key, healthy: () => true, accept });
  onTestFinished(() => listener.close());
  const [error] = await once(new WebSocket(`ws://127.0.0.1:${listener.port}`, { headers }), 'error');
  expect(error.message).toContain('401');
  expect(accept).not.toHaveBeenCalled();
});
