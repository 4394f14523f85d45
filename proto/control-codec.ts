import { lambdabed } from '#wire';
import type { Configure, Order, SchemeChoice } from './commands.js';
import { decode, encode, type Fields, unwrap, type WireType, wrap } from './envelope.js';
import type { Databases, JournalEntry, Notice, Trace } from './reports.js';
import { unwrapMessage } from './signalling-codec.js';

/** A question and its answer share a ticket. Everything else has ticket 0. */
export interface Ticketed<Body> {
  readonly ticket: number;
  readonly body: Body;
}

/** Several items go in one frame. */
export interface BatchCodec<Body> {
  encode(items: readonly Ticketed<Body>[]): Uint8Array;
  decode(bytes: Uint8Array): Ticketed<Body>[];
}

/** For the few bodies that protobuf cannot hold as they are: nested lists, unions and open-ended tables. */
interface Adapter<Body> {
  toWire(body: Body): Fields;
  fromWire(fields: Fields): Fields;
}

interface WireScheme {
  readonly name: string;
  readonly sha256?: string;
  readonly optionsJson: string;
}

function schemeToWire(scheme?: SchemeChoice): WireScheme | undefined {
  return scheme && { name: scheme.name, sha256: scheme.sha256, optionsJson: JSON.stringify(scheme.options) };
}

function schemeFromWire(scheme?: WireScheme): SchemeChoice | undefined {
  return (
    scheme && {
      name: scheme.name,
      ...(scheme.sha256 && { sha256: scheme.sha256 }),
      options: JSON.parse(scheme.optionsJson),
    }
  );
}

const configure: Adapter<Configure> = {
  toWire: ({ network, settings }) => ({
    network: { ...network, routes: network.routes.map((nodes) => ({ nodes })) },
    settings: {
      ...settings,
      scheme: schemeToWire(settings.scheme),
      restorationScheme: schemeToWire(settings.restorationScheme),
    },
  }),
  fromWire: (fields) => {
    const network = fields.network as { routes: { nodes: number[] }[] };
    const settings = fields.settings as { scheme: WireScheme; restorationScheme?: WireScheme };
    return {
      ...fields,
      network: { ...network, routes: network.routes.map(({ nodes }) => nodes) },
      settings: {
        ...settings,
        scheme: schemeFromWire(settings.scheme),
        restorationScheme: schemeFromWire(settings.restorationScheme),
      },
    };
  },
};

const databases: Adapter<Databases> = {
  toWire: ({ tables }) => ({ json: JSON.stringify(tables) }),
  fromWire: ({ type, json }) => ({ type, tables: JSON.parse(json as string) }),
};

const entry: Adapter<JournalEntry> = {
  toWire: (body) => ({ ...body, message: wrap(body.message) }),
  fromWire: (fields) => ({ ...fields, message: unwrapMessage(fields.message) }),
};

const trace: Adapter<Trace> = {
  toWire: ({ entries }) => ({ entries: entries.map(entry.toWire) }),
  fromWire: (fields) => ({ ...fields, entries: (fields.entries as Fields[]).map(entry.fromWire) }),
};

function batchCodec<Body extends { readonly type: string }>(
  type: WireType,
  adapters: Readonly<Record<string, Adapter<never> | undefined>>,
): BatchCodec<Body> {
  return {
    encode: (items) =>
      encode(type, {
        items: items.map(({ ticket, body }) => ({
          ticket,
          ...wrap({ ...body, ...adapters[body.type]?.toWire(body as never) }),
        })),
      }),
    decode: (bytes) =>
      decode(type, bytes, ({ items }) =>
        (items as Fields[]).map((item) => {
          const fields = unwrap(item);
          return {
            ticket: item.ticket as number,
            body: (adapters[fields.type]?.fromWire(fields) ?? fields) as Body,
          };
        }),
      ),
  };
}

export const orderCodec: BatchCodec<Order> = batchCodec(lambdabed.v1.Orders, { Configure: configure });

export const noticeCodec: BatchCodec<Notice> = batchCodec(lambdabed.v1.Notices, {
  Databases: databases,
  Trace: trace,
  Tapped: entry,
});
