/** The keys of a scenario that concern flexi-grid. */
import { Type } from '@sinclair/typebox';
import { MAX_CHANNELS } from '../../topologies/format.js';
import { CLOSED } from './schema-parts.js';

export const SlotsSchema = Type.Integer({
  minimum: 1,
  maximum: MAX_CHANNELS,
  description: 'Adjacent frequency slots, the same on every hop.',
});

export const BitRateSchema = Type.Number({
  minimum: 0.001,
  maximum: 1e6,
  description: 'In Gb/s. spectrum.reach turns it into slots.',
});

const ReachSchema = Type.Object(
  { gbps: BitRateSchema, slots: SlotsSchema, km: Type.Number({ exclusiveMinimum: 0, maximum: 1e9 }) },
  { ...CLOSED, description: 'So many slots carry this bit rate so far.' },
);

export const SpectrumSchema = Type.Object(
  {
    guardSlots: Type.Optional(
      Type.Integer({ minimum: 0, maximum: MAX_CHANNELS, description: 'Left dark above each lightpath.' }),
    ),
    reach: Type.Optional(Type.Array(ReachSchema, { maxItems: 1000 })),
  },
  CLOSED,
);
