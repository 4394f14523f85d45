/** Maps between our tagged unions (`{type: 'PathErr', …}`) and protobuf's oneofs (`{pathErr: {…}}`). */

import type { Reader, Writer } from 'protobufjs/minimal.js';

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

export function encode(type: WireType, fields: Fields): Uint8Array {
  return type.encode(fields as never).finish();
}

const WITH_DEFAULTS = { defaults: true } as const;

/** A decoded message keeps its defaults on its prototype, where a copy would lose them. */
export function plain(type: WireType, decoded: object): Fields {
  return type.toObject(decoded as never, WITH_DEFAULTS);
}

/** Decodes into plain objects and hands them to `build`; whatever goes wrong is a MalformedFrameError. */
export function decode<T>(type: WireType, bytes: Uint8Array, build: (fields: Fields) => T): T {
  try {
    return build(plain(type, type.decode(bytes)));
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

export function unwrap(envelope: unknown): Fields & { type: string } {
  for (const [field, body] of Object.entries(envelope ?? {})) {
    if (typeof body !== 'object') continue;
    if (!typeOfField.has(field))
      typeOfField.set(
        field,
        ACRONYMS.has(field.toUpperCase())
          ? field.toUpperCase()
          : field.charAt(0).toUpperCase() + field.slice(1),
      );
    return { type: typeOfField.get(field) as string, ...body };
  }
  throw new Error('the envelope holds no known message');
}
