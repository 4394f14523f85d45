import { availableParallelism } from 'node:os';
import { InputError } from '../../topologies/input/input-error.js';
import type { Experiment, Progress } from '../experiment/experiment.js';
import type { Result } from '../experiment/result.js';
import { runPlan } from '../experiment/run-plan.js';
import { LabError } from '../lab/lab-error.js';
import { entryPoint } from '../package.js';
import { pointKey, ResultStore } from '../store/result-store.js';
import type { Point, PointResult } from './points.js';
import type { WorkerAnswer, WorkerTask } from './worker.js';

export interface SweepOptions {
  /** Worker threads for points in simulate mode. Default: one for each core. Results do not depend on it. */
  readonly jobs?: number;
  /** A folder that gets each result as it comes. Results already there are not run again. */
  readonly out?: string;
  readonly records?: boolean;
  /** For a single point. */
  readonly pcap?: string;
  /** Told when stored results are used. */
  readonly notify?: (message: string) => void;
}

interface Slot extends Point {
  readonly key: string;
  result: Result | undefined;
}

/** Runs points: those in virtual time side by side, then those on real processes with the machine to themselves. */
export class Sweep {
  private readonly slots: readonly Slot[];
  private readonly store: ResultStore | undefined;
  private current: Experiment | undefined;

  constructor(
    points: readonly Point[],
    private readonly options: SweepOptions = {},
  ) {
    const { out, records = false, notify } = options;
    const keyed = points.map((point) => ({ ...point, key: pointKey(point.plan.scenario, records) }));
    this.store =
      out === undefined
        ? undefined
        : new ResultStore(
            out,
            keyed.map(({ key }) => key),
          );
    this.slots = keyed.map((point) => ({ ...point, result: this.store?.load(point.key) }));
    const { done, total } = this.progress;
    if (done > 0 && options.pcap !== undefined)
      throw new InputError(
        'unusable-folder',
        `${out}: it has this result already, so nothing would be captured. Choose another --out.`,
      );
    if (done > 0) notify?.(`${out} has ${done} of ${total} results already. They are used as they are.`);
  }

  /** In points. */
  get progress(): Progress {
    return { done: this.finished().length, total: this.slots.length };
  }

  /** Of the point that runs in this thread. */
  get requestProgress(): Progress {
    return this.current?.progress ?? { done: 0, total: 1 };
  }

  /** When aborted, it keeps what is finished and rejects with the signal's reason. */
  async run(signal?: AbortSignal): Promise<PointResult[]> {
    const open = this.slots.filter(({ result }) => result === undefined);
    const virtual = open.filter(({ plan }) => plan.scenario.mode === 'simulate');
    const threads = Math.min(this.options.jobs ?? availableParallelism(), virtual.length);
    this.store?.begin(this.slots);
    try {
      if (threads > 1) await this.runInWorkers(virtual, threads, signal);
      for (const slot of open) if (slot.result === undefined) await this.runHere(slot, signal);
    } finally {
      this.store?.finish(this.finished());
    }
    return this.finished();
  }

  private async runHere(slot: Slot, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    const watch = (experiment: Experiment): void => {
      this.current = experiment;
    };
    const { records, pcap } = this.options;
    this.keep(slot, await runPlan(slot.plan, { records, pcap, signal, watch }));
  }

  private async runInWorkers(slots: readonly Slot[], threads: number, signal?: AbortSignal): Promise<void> {
    const { Piscina } = await import('piscina');
    const pool = new Piscina<WorkerTask, WorkerAnswer>({
      filename: entryPoint('#sweep-worker'),
      minThreads: threads,
      maxThreads: threads,
    });
    const waiting = slots.values();
    const work = async (): Promise<void> => {
      for (const slot of waiting) {
        const task = { scenario: slot.plan.scenario, records: this.options.records ?? false };
        const answer = await pool.run(task, { signal });
        if ('code' in answer) throw new LabError(answer.code, answer.message);
        this.keep(slot, answer);
      }
    };
    try {
      await Promise.all(Array.from({ length: threads }, work));
    } catch (error) {
      throw signal?.aborted ? signal.reason : error;
    } finally {
      await pool.destroy();
    }
  }

  private keep(slot: Slot, result: Result): void {
    slot.result = result;
    this.store?.save(slot.key, result);
    this.store?.update(this.finished());
  }

  finished(): PointResult[] {
    return this.slots.flatMap(({ parameters, result }) => (result ? [{ parameters, result }] : []));
  }
}
