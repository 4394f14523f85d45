/** When an option of a built-in scheme has no effect. */
import type { SchemeChoice, SchemeOptions } from '../../proto/commands.js';
import type { Network } from '../../topologies/network.js';
import { spareFibresOf } from './pcas/spare-fibres.js';

export interface IdleOption {
  readonly option: string;
  /** Completes "this has no effect, as …". */
  readonly reason: string;
  /** It does have an effect where the scheme restores lightpaths. */
  readonly butForRestoration?: boolean;
}

interface Rule extends IdleOption {
  readonly schemes: RegExp;
  readonly when?: (options: SchemeOptions, network: Network) => boolean;
}

/** No link has so many spare fibres, so it shows which links take their number from an option. */
const MARK = -1;

const RULES: readonly Rule[] = [
  {
    schemes: /^sv-\w\w-\w\w$/,
    option: 'gamma',
    reason: 'it weighs all labels alike except in restoration, and this scheme restores nothing here',
    butForRestoration: true,
  },
  { schemes: /^concat$/, option: 'flagTimeoutMs', reason: 'concat sets no flags' },
  {
    schemes: /^tdm-otsi$/,
    option: 'slotMs',
    reason: 'each hop takes any free slot, however far slots drift',
  },
  {
    schemes: /^tdm-\w+$/,
    option: 'slotMs',
    reason: 'no link has a delay, so no slot drifts',
    when: (_, { links }) => links.every(({ delayMs }) => delayMs === 0),
  },
  {
    schemes: /^tdm-lc$/,
    option: 'instantForMs',
    reason: 'updateMs is 0, so every update is instant',
    when: ({ updateMs }) => updateMs === 0,
  },
  {
    schemes: /^tdm-lc$/,
    option: 'updateMs',
    reason: 'updates are instant until after stopAfterMs has ended them',
    when: ({ instantForMs, stopAfterMs }) => Number(instantForMs) > Number(stopAfterMs),
  },
  ...['spareFibres', 'centralSpareFibres'].map(
    (option): Rule => ({
      schemes: /^pcas$/,
      option,
      reason: 'every link that it covers has its spare fibres set already',
      when: (options, network) => !spareFibresOf(network, { ...options, [option]: MARK }).includes(MARK),
    }),
  ),
];

/** Only options that have a value are listed. */
export function idleOptions({ name, options }: SchemeChoice, network: Network): IdleOption[] {
  return RULES.filter(
    ({ schemes, option, when }) =>
      schemes.test(name) && option in options && (when?.(options, network) ?? true),
  );
}
