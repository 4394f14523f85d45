import { schemeNamed } from '../../node/schemes/registry.js';
import type { Request } from '../../proto/commands.js';
import { type Audit, mergeAudits } from '../lab/audit.js';
import type { Lab } from '../lab/lab.js';
import type { Plan } from '../scenario/plan.js';
import { batchesPerReplication } from './batching.js';
import { canBeFaithful, findDilation, pilotPlan } from './calibration.js';
import { judgeFidelity } from './fidelity.js';
import type { Lightpath } from './lightpath-record.js';
import { NetworkTally } from './network-tally.js';
import { durationsOf, OutcomeTally } from './outcome-tally.js';
import { Replication } from './replication.js';
import { FORMAT_VERSION, type Result } from './result.js';
import { leastReplications, replicationsWanted } from './stopping.js';
import { warningsFor } from './warnings.js';

export interface Progress {
  /** Requests with an outcome, warm-up included. */
  readonly done: number;
  readonly total: number;
}

export interface ExperimentOptions {
  /** Keep a record of every counted request. */
  readonly records?: boolean;
  /** Lightpaths that are up on the lab and must stay. The nodes then keep their settings and are not started afresh. */
  readonly standing?: number;
  /** Told of each request, warm-up included, just before its source is. */
  readonly handing?: (request: Request) => void;
}

/** One plan on one lab, in either mode. The lab must have the plan's network. */
export class Experiment {
  private readonly outcomes: OutcomeTally;
  private readonly network: NetworkTally;
  private readonly audits: Audit[] = [];
  private readonly records: Lightpath[][] = [];
  private current: Replication | undefined;
  private wanted: number;

  constructor(
    private readonly lab: Lab,
    private readonly plan: Plan,
    private readonly options: ExperimentOptions = {},
  ) {
    this.wanted = leastReplications(plan);
    this.outcomes = new OutcomeTally(plan.network);
    this.network = new NetworkTally(plan.network, schemeNamed(plan.settings.scheme.name).counters);
  }

  get progress(): Progress {
    const { traffic } = this.plan;
    const each = traffic.warmup + traffic.requests;
    return {
      done: this.audits.length * each + (this.current?.concluded ?? 0),
      total: this.wanted * each,
    };
  }

  /** When aborted, it tells the nodes to drop its lightpaths, and rejects with the signal's reason. */
  async run(signal?: AbortSignal): Promise<Result> {
    const startedMs = performance.now();
    const dilation = await this.chooseDilation(signal);
    for (let index = 0; index < this.wanted; index++) {
      await this.replicate(index, dilation, signal);
      if (index + 1 === this.wanted)
        this.wanted = replicationsWanted(this.plan, this.wanted, this.outcomes.blocking().total);
    }
    return this.result(Math.round(performance.now() - startedMs));
  }

  private async chooseDilation(signal?: AbortSignal): Promise<number> {
    const { lab, plan, options } = this;
    const calibrates = plan.scenario.dilation === 'auto' && lab.mode === 'emulate' && !options.standing;
    if (!calibrates || !canBeFaithful(plan)) return plan.dilation;
    return findDilation(async (dilation) => {
      const { fidelity } = await new Experiment(lab, pilotPlan(plan, dilation)).run(signal);
      return fidelity?.overhead ?? 0;
    });
  }

  private async replicate(index: number, dilation: number, signal?: AbortSignal): Promise<void> {
    const { lab, plan, outcomes, network, options } = this;
    if (!options.standing) await lab.configure({ ...plan.settings, replication: index }, dilation);
    const batches = batchesPerReplication(plan);
    this.current = new Replication({
      lab,
      plan,
      index,
      batches,
      outcomes,
      network,
      keepRecords: options.records ?? false,
      handing: options.handing,
    });
    this.audits.push(await this.current.run(signal));
    this.records.push(this.current.records);
    this.current = undefined;
  }

  private result(wallMs: number): Result {
    const { lab, plan, outcomes, network, options } = this;
    const fidelity =
      lab.mode === 'emulate' ? judgeFidelity(lab.dilation, outcomes, network.lateness) : undefined;
    const figures: Omit<Result, 'warnings' | 'wallMs'> = {
      formatVersion: FORMAT_VERSION,
      scenario: fidelity ? { ...plan.scenario, dilation: fidelity.dilation } : plan.scenario,
      replications: this.audits.length,
      counts: outcomes.counts(),
      blocking: outcomes.blocking(),
      blockingByHops: outcomes.byHops(),
      setupMs: durationsOf(outcomes.setup),
      propagationMs: durationsOf(outcomes.propagation),
      failures: outcomes.failures,
      contention: network.contention(),
      messages: network.messages(),
      counters: network.counters(),
      ...(fidelity && { fidelity }),
      audit: mergeAudits(this.audits),
    };
    return {
      ...figures,
      warnings: warningsFor(plan, figures, options.standing ?? 0),
      wallMs,
      ...(options.records && { lightpaths: this.records.flat() }),
    };
  }
}
