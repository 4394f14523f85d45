/** What the schemes carry that RSVP-TE has no object for. docs/capture.md gives the layouts. */
import type { LabelSet } from '../label-set.js';
import type { LspMessage, Path, Resv } from '../messages.js';
import { type Bytes, f32, u16, u32 } from './bytes.js';
import { addressOf } from './pcap.js';
import { rsvpObject } from './rsvp-objects.js';

/** A node that does not know this class drops the object and takes the message (RFC 3936 §2.2). */
const PRIVATE_CLASS = 188;
/** Set aside for documentation by RFC 5612. */
const ENTERPRISE = u32(32473);

const C_TYPES = {
  contention: 1,
  weights: 2,
  flaggedSet: 3,
  earlierSet: 4,
  returnSet: 5,
  data: 6,
  switchMs: 7,
  labels: 8,
  segmentLabels: 9,
  cycles: 10,
  detour: 11,
  crossing: 12,
  delaySlots: 13,
  availability: 14,
  constraint: 15,
  lsal: 16,
} as const;

export function privateObjects(message: LspMessage): Bytes {
  switch (message.type) {
    case 'Path':
      return pathObjects(message);
    case 'Resv':
      return resvObjects(message);
    case 'PathTear':
      return words('labels', message.objects?.labels);
    case 'REQ': {
      const { availability, constraint } = message.rsil;
      return [
        words('delaySlots', [message.delaySlots]),
        words('availability', availability),
        words('constraint', constraint),
      ].flat();
    }
    case 'REP': {
      const lsal = message.lsal.map(({ link, slot, availability }) =>
        [u32(link), u16(slot), u16(availability)].flat(),
      );
      return [
        words('delaySlots', [message.delaySlots]),
        own('lsal', lsal),
        switching(message.switchMs),
      ].flat();
    }
    default:
      return [];
  }
}

function pathObjects({ objects = {} }: Path): Bytes {
  const { contention, weights = [], flaggedSets = [], earlierSets = [], returnSet, data = [] } = objects;
  return [
    words('contention', contention === undefined ? [] : [Number(contention)]),
    own('weights', weights.map(f32)),
    ...flaggedSets.map(({ set }) => bitmap('flaggedSet', set)),
    ...earlierSets.map(({ set }) => bitmap('earlierSet', set)),
    returnSet ? bitmap('returnSet', returnSet.set) : [],
    own('data', data.map(f32)),
  ].flat();
}

function resvObjects({ objects = {}, crossing, switchMs }: Resv): Bytes {
  const { labels, segments = [], cycles, detour } = objects;
  return [
    switching(switchMs),
    words('labels', labels),
    words(
      'segmentLabels',
      segments.map(({ label }) => label),
    ),
    words('cycles', cycles),
    own('detour', detour ? [u32(detour.cycle), addressOf(detour.rejoin)] : []),
    words('crossing', crossing && [crossing.sequence, crossing.heard, Number(crossing.last)]),
  ].flat();
}

function switching(switchMs: number): Bytes {
  return own('switchMs', switchMs > 0 ? [f32(switchMs)] : []);
}

function bitmap(name: keyof typeof C_TYPES, set: LabelSet): Bytes {
  return words(name, set.length > 0 ? set : [0]);
}

function words(name: keyof typeof C_TYPES, values: readonly number[] = []): Bytes {
  return own(name, values.map(u32));
}

/** An object with nothing to say is left out. */
function own(name: keyof typeof C_TYPES, parts: readonly Bytes[]): Bytes {
  return parts.length > 0 ? rsvpObject([PRIVATE_CLASS, C_TYPES[name]], ENTERPRISE, parts.flat()) : [];
}
