import { type TSchema, Type } from '@sinclair/typebox';
import type { OptionSchema, Scheme } from '../../node/core/scheme.js';
import { SCHEMES } from '../../node/schemes/registry.js';
import type { SchemeChoice, SchemeOptions } from '../../proto/commands.js';
import type { Document } from '../../topologies/input/document.js';
import { InputError } from '../../topologies/input/input-error.js';
import { nearest } from '../../topologies/input/nearest.js';
import { validate } from '../../topologies/input/validate.js';
import { CLOSED, SchemeSchema } from './schema.js';

/** Made once for each scheme: the validator keeps every schema that it has compiled. */
const optionSchemas = new Map<Scheme, TSchema>();

/** Checks a scheme's name and options, and fills in the defaults. */
export function resolveScheme(document: Document): SchemeChoice {
  const input = validate(SchemeSchema, document);
  const scheme = findScheme(typeof input === 'string' ? input : input.name, document.locate([]));
  const given = typeof input === 'string' ? {} : checkOptions(scheme, document);
  const options: Record<string, SchemeOptions[string]> = {};
  for (const [key, option] of Object.entries(scheme.options)) {
    const value = given[key] ?? option.default;
    if (value !== undefined) options[key] = value;
  }
  return { name: scheme.name, options };
}

/** The form that scenarios and the API use. */
export function describeScheme({ name, options }: SchemeChoice): { name: string } & SchemeOptions {
  return { name, ...options };
}

function findScheme(name: string, place: string): Scheme {
  const scheme = SCHEMES.find((candidate) => candidate.name === name);
  if (scheme !== undefined) return scheme;
  const guess = nearest(
    name,
    SCHEMES.map((candidate) => candidate.name),
  );
  throw new InputError(
    'unknown-scheme',
    `${place}: there is no scheme ${JSON.stringify(name)}. ${guess ? `Did you mean "${guess}"? ` : ''}\`lambdabed schemes\` lists them.`,
  );
}

function checkOptions(scheme: Scheme, document: Document): SchemeOptions {
  const schema = optionSchemas.get(scheme) ?? schemaOf(scheme);
  optionSchemas.set(scheme, schema);
  return validate(schema, document) as SchemeOptions;
}

function schemaOf(scheme: Scheme): TSchema {
  const options = Object.entries(scheme.options).map(([key, option]) => [
    key,
    Type.Optional(Type.Unsafe<OptionSchema>(option)),
  ]);
  return Type.Object({ name: Type.String(), ...Object.fromEntries(options) }, CLOSED);
}
