/**
 * `Frames` of signalling.proto. Bodies go through the generated code or `plain-messages.ts`. The envelopes are read
 * and written here, since the generated code for a oneof of twenty takes longer than all else that a hop does.
 */

import protobuf from 'protobufjs/minimal.js';
import { lambdabed } from '#wire';
import { className, decode, plain, unwrap, type WireType } from './envelope.js';
import { GRANT_TAG, readGrant, writeGrant } from './grant-codec.js';
import type { Frame, Message } from './messages.js';
import { readPlain, writePlain } from './plain-messages.js';
import type { Grant } from './stepping.js';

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

const TAG = {
  frame: 10,
  sentMs: 9,
  lagMs: 17,
  signal: 26,
  generation: 32,
  jitterMs: 41,
  handlingMs: 53,
  dueMs: 57,
  lineage: 66,
} as const;
const WITH_LENGTH = 2;

/** What one WebSocket message holds. */
export interface Parcel {
  readonly frames: readonly Frame[];
  readonly grant: Grant | undefined;
}

/** Gathers the frames of one WebSocket message. */
export class FrameWriter {
  private readonly writer: protobuf.Writer = protobuf.Writer.create();

  /**
   * Returns the frame's size.
   * @param findDueMs Stands for the frame's `dueMs`. It is asked once the message is encoded, so it can count that work.
   */
  add(frame: Frame, findDueMs?: () => number): number {
    const { sentMs, lagMs, generation, jitterMs, handlingMs, lineage, message } = frame;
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
    if (handlingMs !== undefined) writer.uint32(TAG.handlingMs).float(handlingMs);
    const dueMs = findDueMs?.() ?? frame.dueMs;
    if (dueMs !== undefined) writer.uint32(TAG.dueMs).double(dueMs);
    if (lineage !== undefined) writer.uint32(TAG.lineage).string(lineage);
    return writer.ldelim().pos - before;
  }

  addGrant(grant: Grant): void {
    writeGrant(grant, this.writer);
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

export function decodeParcel(bytes: Uint8Array): Parcel {
  return decode(bytes, readParcel);
}

function readParcel(reader: protobuf.Reader): Parcel {
  const frames: Frame[] = [];
  let grant: Grant | undefined;
  do {
    const tag = reader.uint32();
    if (tag === TAG.frame) frames.push(readFrame(reader));
    else if (tag === GRANT_TAG) grant = readGrant(reader);
    else throw new Error('it is no list of frames');
  } while (reader.pos < reader.len);
  return { frames, grant };
}

function readFrame(reader: protobuf.Reader): Frame {
  const end = reader.uint32() + reader.pos;
  let sentMs = 0;
  let lagMs = 0;
  let generation = 0;
  let jitterMs = 0;
  let handlingMs: number | undefined;
  let dueMs: number | undefined;
  let lineage: string | undefined;
  let message: Message | undefined;
  while (reader.pos < end) {
    const tag = reader.uint32();
    if (tag === TAG.sentMs) sentMs = reader.double();
    else if (tag === TAG.lagMs) lagMs = reader.double();
    else if (tag === TAG.signal) message = readSignal(reader);
    else if (tag === TAG.generation) generation = reader.uint32();
    else if (tag === TAG.jitterMs) jitterMs = reader.double();
    else if (tag === TAG.handlingMs) handlingMs = reader.float();
    else if (tag === TAG.dueMs) dueMs = reader.double();
    else if (tag === TAG.lineage) lineage = reader.string();
    else reader.skipType(tag & 7);
  }
  if (reader.pos !== end || message === undefined) throw new Error('the envelope holds no whole message');
  if (!Number.isFinite(sentMs + lagMs + jitterMs + (handlingMs ?? 0) + (dueMs ?? 0)))
    throw new Error('its stamps are not finite');
  return { sentMs, lagMs, generation, jitterMs, handlingMs, dueMs, lineage, message };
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
