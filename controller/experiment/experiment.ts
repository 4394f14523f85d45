import { schemeNamed } from '../../node/schemes/registry.js';
import type { Request } from '../../proto/commands.js';
import { type Audit, mergeAudits } from '../lab/audit.js';
import type { Lab } from '../lab/lab.js';
import type { Plan } from '../scenario/plan.js';
import { batchesPerReplication, batchWarning } from './batching.js';
import { distortionWarning, judgeFidelity } from './fidelity.js';
import type { Lightpath } from './lightpath-record.js';
import { NetworkTally } from './network-tally.js';
import { durationsOf, OutcomeTally } from './outcome-tally.js';
import { Replication } from './replication.js';
import { FORMAT_VERSION, type Result } from './result.js';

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

  constructor(
    private readonly lab: Lab,
    private readonly plan: Plan,
    private readonly options: ExperimentOptions = {},
  ) {
    this.outcomes = new OutcomeTally(plan.network);
    this.network = new NetworkTally(plan.network, schemeNamed(plan.settings.scheme.name).counters);
  }

  get progress(): Progress {
    const { traffic, scenario } = this.plan;
    const each = traffic.warmup + traffic.requests;
    return {
      done: this.audits.length * each + (this.current?.concluded ?? 0),
      total: scenario.replications * each,
    };
  }

  /** When aborted, it tells the nodes to drop its lightpaths, and rejects with the signal's reason. */
  async run(signal?: AbortSignal): Promise<Result> {
    const startedMs = performance.now();
    for (let index = 0; index < this.plan.scenario.replications; index++) await this.replicate(index, signal);
    return this.result(Math.round(performance.now() - startedMs));
  }

  private async replicate(index: number, signal?: AbortSignal): Promise<void> {
    const { lab, plan, outcomes, network, options } = this;
    if (!options.standing)
      await lab.configure({ ...plan.settings, replication: index }, plan.scenario.dilation);
    const batches = batchesPerReplication(plan.traffic, plan.scenario.replications);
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
    const counts = outcomes.counts();
    const fidelity =
      lab.mode === 'emulate' ? judgeFidelity(lab.dilation, outcomes, network.lateness) : undefined;
    const warnings = [
      fidelity?.verdict === 'distorted' && distortionWarning(fidelity),
      batchWarning(plan.traffic, plan.scenario.replications),
      counts.failed > 0 &&
        `${counts.failed} of ${counts.offered} requests failed (${Object.keys(outcomes.failures).join(', ')}). Blocking does not include them.`,
      options.standing &&
        `Lightpaths from before the run (${options.standing}) held labels during it, so its scenario alone does not repeat it.`,
    ];
    return {
      formatVersion: FORMAT_VERSION,
      scenario: plan.scenario,
      counts,
      blocking: outcomes.blocking(),
      setupMs: durationsOf(outcomes.setup),
      propagationMs: durationsOf(outcomes.propagation),
      failures: outcomes.failures,
      contention: network.contention(),
      messages: network.messages(),
      counters: network.counters(),
      ...(fidelity && { fidelity }),
      audit: mergeAudits(this.audits),
      warnings: warnings.filter((warning) => typeof warning === 'string'),
      wallMs,
      ...(options.records && { lightpaths: this.records.flat() }),
    };
  }
}
