/** Maps between our tagged unions (`{type: 'PathErr', …}`) and protobuf's oneofs (`{pathErr: {…}}`). */

import protobuf, { type Reader, type Writer } from 'protobufjs/minimal.js';

export type Fields = Record<string, unknown>;

/** The static side of a generated protobuf class. */
export interface WireType {
  encode(fields: never, writer?: Writer): Writer;
  decode(source: Uint8Array | Reader, length?: number): object;
  toObject(message: never, options: { defaults: boolean }): Fields;
}

/** Bytes that are not a frame of the expected kind. */
export class MalformedFrameError extends Error {
  override readonly name: string = 'MalformedFrameError';
}

const WITH_DEFAULTS = { defaults: true } as const;

/** A decoded message keeps its defaults on its prototype, where a copy would lose them. */
export function plain(type: WireType, decoded: object): Fields {
  return type.toObject(decoded as never, WITH_DEFAULTS);
}

/** Whatever goes wrong in `read` is a MalformedFrameError. */
export function decode<T>(bytes: Uint8Array, read: (reader: Reader) => T): T {
  try {
    return read(protobuf.Reader.create(bytes));
  } catch (cause) {
    throw new MalformedFrameError(`Malformed frame: ${(cause as Error).message}`, { cause });
  }
}

/** Types that their publication writes in capitals. */
const ACRONYMS: ReadonlySet<string> = new Set(['REQ', 'REP', 'REL', 'NACK', 'UPD']);

/** The name of a type's message in the .proto files. */
export function className(type: string): string {
  return ACRONYMS.has(type) ? type.charAt(0) + type.slice(1).toLowerCase() : type;
}

const fieldOfType = new Map<string, string>();
const typeOfField = new Map<string, string>();

export function wrap(body: { readonly type: string }): Fields {
  const { type } = body;
  if (!fieldOfType.has(type))
    fieldOfType.set(
      type,
      ACRONYMS.has(type) ? type.toLowerCase() : type.charAt(0).toLowerCase() + type.slice(1),
    );
  return { [fieldOfType.get(type) as string]: body };
}

/** The body of an envelope that is a plain object already. */
export function unwrap(envelope: unknown): Fields & { type: string } {
  const field = bodyField(envelope);
  return { type: typeNamed(field), ...((envelope as Fields)[field] as Fields) };
}

/** The body of an envelope as the generated code has decoded it. Only the body is copied, as envelopes have many fields. */
export function open(envelope: Fields): Fields & { type: string } {
  const field = bodyField(envelope);
  const body = envelope[field] as object;
  const fields = plain(body.constructor as unknown as WireType, body);
  fields.type = typeNamed(field);
  return fields as Fields & { type: string };
}

function bodyField(envelope: unknown): string {
  for (const field of Object.keys(envelope ?? {})) {
    if (field !== 'at' && !field.startsWith('$') && typeof (envelope as Fields)[field] === 'object')
      return field;
  }
  throw new Error('the envelope holds no known message');
}

function typeNamed(field: string): string {
  let type = typeOfField.get(field);
  if (type === undefined) {
    const capitals = field.toUpperCase();
    type = ACRONYMS.has(capitals) ? capitals : capitals.charAt(0) + field.slice(1);
    typeOfField.set(field, type);
  }
  return type;
}
