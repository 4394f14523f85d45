import type { Scheme } from '../../core/scheme.js';
import type { UpdateOptions } from './constraint-keeper.js';
import { type TdmOptions, TdmProtocol } from './tdm-protocol.js';

const OPTIONS: Scheme['options'] = {
  slotMs: { type: 'number', minimum: 0.001, default: 0.035, description: 'the length of a time slot' },
  raceRetries: {
    type: 'integer',
    minimum: 0,
    maximum: 100,
    default: 5,
    description: 'further attempts after lost races',
  },
};

const UPDATE_OPTIONS: Scheme['options'] = {
  updateMs: {
    type: 'number',
    minimum: 0,
    default: 0,
    description: 'the period of UPD; 0 sends each change at once',
  },
  instantForMs: {
    type: 'number',
    minimum: 0,
    description: 'until this time, send each change at once all the same',
  },
  stopAfterMs: { type: 'number', minimum: 0, description: 'after this time, send no UPD at all' },
};

function tdmScheme(code: string, summary: string, cost: TdmOptions['cost'], constrained = false): Scheme {
  return {
    name: `tdm-${code}`,
    summary: `Time slots; ${summary}`,
    credit: 'Zeineddine and Bochmann',
    options: { ...OPTIONS, ...(constrained && UPDATE_OPTIONS) },
    counters: [],
    features: ['fixed-routes'],
    objection: ({ links }) =>
      links.some(({ channels }) => channels !== links[0]?.channels)
        ? 'its links have different numbers of slots, and a frame must be the same on all. Set network.channels.'
        : undefined,
    create: (context, { slotMs, raceRetries, ...updates }) =>
      new TdmProtocol(context, {
        slotMs: Number(slotMs),
        raceRetries: Number(raceRetries),
        cost,
        updates: constrained ? (updates as Partial<UpdateOptions> as UpdateOptions) : undefined,
      }),
  };
}

export const TDM_SCHEMES: readonly Scheme[] = [
  tdmScheme(
    'lc',
    'the route-slot that constrains other routes least',
    ({ constraint }, index) => constraint[index] as number,
    true,
  ),
  tdmScheme('ff', 'the lowest route-slot', () => 0),
  tdmScheme(
    'll',
    'the route-slot with the most free fibres',
    ({ availability }, index) => -(availability[index] as number),
  ),
  tdmScheme('otsi', 'any free slot on each hop, as slot interchangers allow', undefined),
];
