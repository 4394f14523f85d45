import { lambdabed } from '#wire';
import { decode, encode, unwrap, wrap } from './envelope.js';
import type { Frame, Message } from './messages.js';

export function encodeFrame({ sentMs, lagMs, generation, message }: Frame): Uint8Array {
  return encode(lambdabed.v1.Frame, { sentMs, lagMs, generation, signal: wrap(message) });
}

export function decodeFrame(bytes: Uint8Array): Frame {
  return decode(lambdabed.v1.Frame, bytes, ({ sentMs, lagMs, generation, signal }) => {
    if (!Number.isFinite(sentMs) || !Number.isFinite(lagMs)) throw new Error('its stamps are not finite');
    return {
      sentMs: sentMs as number,
      lagMs: lagMs as number,
      generation: generation as number,
      message: unwrapMessage(signal),
    };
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
