import { lambdabed } from '#wire';
import { decode, encode, unwrap, wrap } from './envelope.js';
import type { Frame, Message } from './messages.js';

export function encodeFrame({ sentMs, lagMs, generation, jitterMs, message }: Frame): Uint8Array {
  return encode(lambdabed.v1.Frame, { sentMs, lagMs, generation, jitterMs, signal: wrap(message) });
}

export function decodeFrame(bytes: Uint8Array): Frame {
  return decode(lambdabed.v1.Frame, bytes, (fields) => {
    const { sentMs, lagMs, generation, jitterMs } = fields as Omit<Frame, 'message'>;
    if (!Number.isFinite(sentMs + lagMs + jitterMs)) throw new Error('its stamps are not finite');
    return { sentMs, lagMs, generation, jitterMs, message: unwrapMessage(fields.signal) };
  });
}

export function unwrapMessage(signal: unknown): Message {
  const message = unwrap(signal);
  // Protobuf leaves an absent part null, where our types promise that it is there.
  for (const field in message) {
    if (message[field] === null) throw new Error(`${message.type} has no ${field}`);
  }
  return message as unknown as Message;
}
