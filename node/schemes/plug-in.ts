/** From what a user's module exports to a scheme. */
import type { PathObjects } from '../../proto/objects.js';
import type { LabelPolicy } from '../core/rsvp/label-policy.js';
import type { Scheme } from '../core/scheme.js';
import { type PolicyDefinition, policyScheme } from './policy-scheme.js';

/** Plain RSVP-TE with its own way to offer and pick labels. */
export type PolicyPlugIn = Partial<Omit<PolicyDefinition, 'name'>> & Pick<PolicyDefinition, 'policy'>;

/** A protocol of its own. */
export type ProtocolPlugIn = Partial<Omit<Scheme, 'name'>> & Pick<Scheme, 'create'>;

export type PlugIn = PolicyPlugIn | ProtocolPlugIn;

const OPTION_TYPES: readonly unknown[] = ['number', 'integer', 'boolean', 'string'];

const isLabel = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;
const isNumbers = (value: unknown): boolean =>
  Array.isArray(value) && [...value].every((item) => typeof item === 'number');

/** Anything else would reach the next node in virtual time, but not over a socket. */
const CARRIED: ReadonlyMap<string, (value: unknown) => boolean> = new Map([
  ['contention', (value: unknown) => typeof value === 'boolean'],
  ['suggested', isLabel],
  ['weights', isNumbers],
  ['data', isNumbers],
]);

/** Throws, with the cause, if the export is no plug-in. */
export function schemeOfPlugIn(name: string, exported: unknown): Scheme {
  const plugIn = (exported ?? {}) as Partial<PolicyPlugIn & ProtocolPlugIn>;
  const { policy, create, options = {}, counters = [], features = [] } = plugIn;
  if (!Array.isArray(counters) || !Array.isArray(features))
    throw new TypeError('its counters and features must be lists');
  for (const [key, option] of Object.entries(options)) {
    if (key === 'name' || key === 'sha256') throw new TypeError(`no option may be called ${key}`);
    if (!OPTION_TYPES.includes(option?.type))
      throw new TypeError(`its option ${key} needs a type: ${OPTION_TYPES.join(', ')}`);
  }
  const described = { summary: 'A plug-in', credit: 'its author', ...plugIn, name };
  if (typeof create === 'function') return { ...described, options, counters, features, create };
  if (typeof policy === 'function')
    return policyScheme({ ...described, policy: (...args) => checked(policy(...args)) });
  throw new TypeError('its default export must have a function `policy` or `create`');
}

function checked(policy: LabelPolicy): LabelPolicy {
  if (typeof policy?.choose !== 'function')
    throw new TypeError('`policy` must return an object with a function `choose`');
  return {
    begin: policy.begin && ((...args) => carried(policy.begin?.(...args))),
    offer: policy.offer && ((...args) => carried(policy.offer?.(...args))),
    choose: policy.choose.bind(policy),
    reserved: policy.reserved?.bind(policy),
    hints: policy.hints?.bind(policy),
    receive: policy.receive?.bind(policy),
  };
}

/** A copy, as a socket would make. Protobuf cannot tell an empty list from none, so both become an empty one. */
function carried(objects: PathObjects | undefined): PathObjects | undefined {
  if (objects === undefined) return undefined;
  for (const [key, value] of Object.entries(objects)) {
    if (value === undefined || CARRIED.get(key)?.(value) || (Array.isArray(value) && value.length === 0))
      continue;
    throw new TypeError(
      `Path cannot carry its ${key}. It takes contention (true or false), suggested (a label), and weights and data (lists of numbers)`,
    );
  }
  const { contention, suggested, weights = [], data = [] } = objects;
  return { contention, suggested, weights: [...weights], data: [...data] };
}
