import type { Paper } from '../paper.js';
import { ERLANG_B } from './erlang-b.js';
import { FLAGGED_POOL } from './flagged-pool.js';
import { LABEL_PREFERENCE } from './label-preference.js';
import { LEAST_CONSTRAINING } from './least-constraining.js';
import { PCAS } from './pcas.js';
import { SALMON } from './salmon.js';

export const PAPERS: readonly Paper[] = [
  ERLANG_B,
  LABEL_PREFERENCE,
  FLAGGED_POOL,
  SALMON,
  LEAST_CONSTRAINING,
  PCAS,
];
