import type { Paper } from '../paper.js';
import { ERLANG_B } from './erlang-b.js';

export const PAPERS: readonly Paper[] = [ERLANG_B];
