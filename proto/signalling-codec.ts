/**
 * `Frames` of signalling.proto. Bodies go through the generated code or `plain-messages.ts`. The envelopes are read
 * and written here, since the generated code for a oneof of twenty takes longer than all else that a hop does.
 */

import protobuf from 'protobufjs/minimal.js';
import { lambdabed } from '#wire';
import { className, MalformedFrameError, plain, unwrap, type WireType } from './envelope.js';
import type { Frame, Message } from './messages.js';
import { readPlain, writePlain } from './plain-messages.js';

/** In the order of their fields in `Signal`. A test holds this to the generated code. */
const TYPES: readonly Message['type'][] = [
  'Path',
  'Resv',
  'PathErr',
  'ResvErr',
  'PathTear',
  'ResvTear',
  'Notify',
  'LinkState',
  'Resuggest',
  'REQ',
  'REP',
  'REL',
  'NACK',
  'UPD',
  'PcOpen',
  'PcReq',
  'PcRep',
  'PcRpt',
  'Hello',
  'Refresh',
  'Replay',
];
const BODIES: readonly WireType[] = TYPES.map((type) => lambdabed.v1[className(type)] as WireType);

const TAG = { frame: 10, sentMs: 9, lagMs: 17, signal: 26, generation: 32, jitterMs: 41 } as const;
const WITH_LENGTH = 2;

/** Gathers the frames of one WebSocket message. */
export class FrameWriter {
  private readonly writer: protobuf.Writer = protobuf.Writer.create();

  /** Returns the frame's size. */
  add({ sentMs, lagMs, generation, jitterMs, message }: Frame): number {
    const { writer } = this;
    const before = writer.pos;
    const index = TYPES.indexOf(message.type);
    writer.uint32(TAG.frame).fork().uint32(TAG.sentMs).double(sentMs).uint32(TAG.lagMs).double(lagMs);
    writer
      .uint32(TAG.signal)
      .fork()
      .uint32(8 * (index + 1) + WITH_LENGTH)
      .fork();
    if (!writePlain(message, writer)) (BODIES[index] as WireType).encode(message as never, writer);
    writer.ldelim().ldelim().uint32(TAG.generation).uint32(generation);
    if (jitterMs !== 0) writer.uint32(TAG.jitterMs).double(jitterMs);
    return writer.ldelim().pos - before;
  }

  finish(): Uint8Array {
    return this.writer.finish();
  }
}

export function encodeFrame(frame: Frame): Uint8Array {
  const writer = new FrameWriter();
  writer.add(frame);
  return writer.finish();
}

export function decodeFrames(bytes: Uint8Array): Frame[] {
  try {
    const reader = protobuf.Reader.create(bytes);
    const frames: Frame[] = [];
    do {
      if (reader.uint32() !== TAG.frame) throw new Error('it is no list of frames');
      frames.push(readFrame(reader));
    } while (reader.pos < reader.len);
    return frames;
  } catch (cause) {
    throw new MalformedFrameError(`Malformed frame: ${(cause as Error).message}`, { cause });
  }
}

function readFrame(reader: protobuf.Reader): Frame {
  const end = reader.uint32() + reader.pos;
  let sentMs = 0;
  let lagMs = 0;
  let generation = 0;
  let jitterMs = 0;
  let message: Message | undefined;
  while (reader.pos < end) {
    const tag = reader.uint32();
    if (tag === TAG.sentMs) sentMs = reader.double();
    else if (tag === TAG.lagMs) lagMs = reader.double();
    else if (tag === TAG.signal) message = readSignal(reader);
    else if (tag === TAG.generation) generation = reader.uint32();
    else if (tag === TAG.jitterMs) jitterMs = reader.double();
    else reader.skipType(tag & 7);
  }
  if (reader.pos !== end || message === undefined) throw new Error('the envelope holds no whole message');
  if (!Number.isFinite(sentMs + lagMs + jitterMs)) throw new Error('its stamps are not finite');
  return { sentMs, lagMs, generation, jitterMs, message };
}

function readSignal(reader: protobuf.Reader): Message {
  const end = reader.uint32() + reader.pos;
  const tag = reader.uint32();
  const type = TYPES[(tag >>> 3) - 1];
  const length = reader.uint32();
  const start = reader.pos;
  if (type === undefined || (tag & 7) !== WITH_LENGTH || start + length !== end)
    throw new Error('the envelope holds no known message');
  const message = readPlain(type, reader, end);
  if (message !== undefined) return message;
  reader.pos = start;
  const body = BODIES[(tag >>> 3) - 1] as WireType;
  const fields = plain(body, body.decode(reader, length));
  fields.type = type;
  return whole(fields);
}

export function unwrapMessage(signal: unknown): Message {
  return whole(unwrap(signal));
}

/** Protobuf leaves an absent part null, where our types promise that it is there. */
function whole(message: Readonly<Record<string, unknown>>): Message {
  if (message.lsp === null || message.error === null || message.change === null || message.rsil === null)
    throw new Error(`${message.type} lacks a part`);
  return message as unknown as Message;
}
