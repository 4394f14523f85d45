import type { Scheme } from '../core/scheme.js';
import { BASE_SCHEMES } from './base.js';
import { FLAGGED_POOL_SCHEMES } from './flagged-pool/schemes.js';
import { LABEL_PREFERENCE_SCHEMES } from './label-preference/schemes.js';
import { PCAS } from './pcas/scheme.js';
import { SALMON_SCHEMES } from './salmon/schemes.js';
import { TDM_SCHEMES } from './tdm/schemes.js';

export const SCHEMES: readonly Scheme[] = [
  ...BASE_SCHEMES,
  ...LABEL_PREFERENCE_SCHEMES,
  ...FLAGGED_POOL_SCHEMES,
  ...SALMON_SCHEMES,
  ...TDM_SCHEMES,
  PCAS,
];

/** For names that have been checked already. */
export function schemeNamed(name: string): Scheme {
  const scheme = SCHEMES.find((candidate) => candidate.name === name);
  if (scheme === undefined) throw new RangeError(`No scheme is named ${name}`);
  return scheme;
}
