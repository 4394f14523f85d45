/** `lambdabed/scheme`: all that a plug-in is written against. docs/plug-ins.md is the guide. */
export type { SchemeOptions } from '../../proto/commands.js';
export { overlappingStarts, rangesOverlap } from '../../proto/label-ranges.js';
export {
  countLabels,
  difference,
  firstLabel,
  hasLabel,
  intersection,
  isEmpty,
  type Label,
  type LabelSet,
  labelAt,
  labelSetOf,
  lastLabel,
  listLabels,
  NO_LABEL,
  nextLabel,
} from '../../proto/label-set.js';
export { Cause, type ErrorSpec, type Lsp, type Message } from '../../proto/messages.js';
export type { PathObjects } from '../../proto/objects.js';
export type { LocalNode } from '../core/local-node.js';
export type { Pool } from '../core/pool.js';
export type { LabelPolicy } from '../core/rsvp/label-policy.js';
export { RsvpBase } from '../core/rsvp/rsvp-base.js';
export type { Feature, OptionSchema, Protocol, ProtocolContext, Scheme } from '../core/scheme.js';
export { NO_NODE, Psb } from '../core/state-blocks.js';
export { FIRST_FIT, LAST_FIT, RANDOM_FIT } from './fits.js';
export type { PlugIn, PolicyPlugIn, ProtocolPlugIn } from './plug-in.js';
