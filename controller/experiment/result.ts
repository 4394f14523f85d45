/** The result format. docs/results.md describes each field. */
import type { Audit } from '../lab/audit.js';
import type { ResolvedScenario } from '../scenario/plan.js';
import type { Interval } from './interval.js';
import type { Lightpath } from './lightpath-record.js';

export const FORMAT_VERSION = 1;

export interface Counts {
  readonly offered: number;
  readonly established: number;
  readonly forward: number;
  readonly backward: number;
  readonly failed: number;
}

export interface Blocking {
  readonly total: Interval;
  readonly forward: Interval;
  readonly backward: Interval;
}

export interface Durations {
  readonly mean: number;
  readonly p50: number;
  readonly p95: number;
  readonly p99: number;
  readonly max: number;
}

export interface LinkResult {
  readonly from: string;
  readonly to: string;
  readonly collisions: number;
  readonly utilisation: number;
}

export interface Fidelity {
  readonly dilation: number;
  readonly lateMs: { readonly p50: number; readonly p99: number };
  /** The time that the hosts added to set-ups, over their modelled time. */
  readonly overhead: number;
  /** The same in milliseconds, as a mean. */
  readonly addedMs: number;
  readonly verdict: 'faithful' | 'distorted';
}

export interface Result {
  readonly formatVersion: typeof FORMAT_VERSION;
  readonly scenario: ResolvedScenario;
  readonly counts: Counts;
  readonly blocking: Blocking;
  readonly setupMs: Durations;
  /** The round trips of the same lightpaths. */
  readonly propagationMs: Durations;
  /** Failed requests by reason. */
  readonly failures: Readonly<Record<string, number>>;
  readonly contention: {
    readonly collisions: number;
    readonly collidedRequests: number;
    readonly links: readonly LinkResult[];
  };
  readonly messages: Readonly<Record<string, { readonly count: number; readonly bytes?: number }>>;
  readonly counters: Readonly<Record<string, number>>;
  readonly fidelity?: Fidelity;
  readonly audit: Audit;
  /** What a reader should know before quoting these figures. */
  readonly warnings: readonly string[];
  readonly wallMs: number;
  readonly lightpaths?: readonly Lightpath[];
}
