import type { Paper } from '../paper.js';
import { ERLANG_B } from './erlang-b.js';
import { LABEL_PREFERENCE } from './label-preference.js';

export const PAPERS: readonly Paper[] = [ERLANG_B, LABEL_PREFERENCE];
