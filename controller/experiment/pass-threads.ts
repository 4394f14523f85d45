import { setTimeout as sleep } from 'node:timers/promises';
import type { Piscina } from 'piscina';
import type { SimulatedLab } from '../lab/simulated-lab.js';
import { entryPoint } from '../package.js';
import type { Plan } from '../scenario/plan.js';
import { returnsBefore } from './fault-script.js';
import type { PassAnswer, PassTask } from './pass-worker.js';
import type { Tally } from './tally.js';
import { unpackError } from './thread-error.js';

/** A run that is over sooner would not repay the start of a thread. */
const ALONE_REAL_MS = 250;
/** With this many requests to go, a run is sure to last longer, and the threads start at once. */
const SURELY_LONG_REQUESTS = 500_000;

export interface PassQueue {
  left(): number;
  take(): number | undefined;
  finish(index: number, tally: Tally): void;
}

/** Worker threads that run a simulated experiment's passes beside the main thread, each on a lab of its own. */
export class PassThreads {
  /** What has happened in their labs. */
  readonly mishaps: { faults: number; deaths: number } = { faults: 0, deaths: 0 };
  private readonly due: Promise<unknown> = sleep(ALONE_REAL_MS, undefined, { ref: false });
  private pool: Piscina<PassTask, PassAnswer> | undefined;
  private closed = false;

  /** @param lab That of the main thread. */
  constructor(
    private readonly lab: SimulatedLab,
    private readonly plan: Plan,
    private readonly count: number,
    private readonly records: boolean,
  ) {}

  /** Before the main thread runs a pass, which need not follow its last one. */
  prepare(index: number): void {
    this.lab.returns = returnsBefore(this.plan, index);
  }

  /** Takes passes until none is left. `here` is the main thread's work on the same queue. */
  async help(here: Promise<void>, queue: PassQueue, signal?: AbortSignal): Promise<void> {
    if (queue.left() * this.plan.traffic.requests < SURELY_LONG_REQUESTS)
      await Promise.race([this.due, here]);
    // Each thread would plan p-cycles for itself, and a plan that the clock has stopped could differ between them.
    if (queue.left() === 0 || this.lab.cyclePlan?.proof === 'time-limit') return;
    const { Piscina } = await import('piscina');
    if (this.closed) return;
    this.pool ??= new Piscina({
      filename: entryPoint('#pass-worker'),
      minThreads: 0,
      maxThreads: this.count,
      idleTimeout: 60_000,
    });
    const { pool, plan, records } = this;
    const work = async (): Promise<void> => {
      for (let index = queue.take(); index !== undefined; index = queue.take()) {
        const answer = await pool.run(
          { scenario: plan.scenario, settings: plan.settings, index, records },
          { signal },
        );
        if ('errorOf' in answer) throw unpackError(answer);
        this.mishaps.faults += answer.tally.ownFaults;
        this.mishaps.deaths += answer.deaths;
        queue.finish(index, answer.tally);
      }
    };
    await Promise.all(Array.from({ length: Math.min(this.count, queue.left()) }, work)).catch(
      (error: unknown) => {
        throw signal?.aborted ? signal.reason : error;
      },
    );
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.pool?.destroy();
  }
}
