import { findScheme } from '../../node/host/plug-ins.js';
import type { Request } from '../../proto/commands.js';
import { type Audit, mergeAudits } from '../lab/audit-findings.js';
import type { Lab } from '../lab/lab.js';
import { MANIFEST } from '../package.js';
import { summariseCycles } from '../planning/cycle-view.js';
import { isFlexiGrid, type Plan } from '../scenario/plan.js';
import { batchesPerReplication } from './batching.js';
import { burstsOf } from './bursts.js';
import { canBeFaithful, findDilation, pilotPlan } from './calibration.js';
import { delayBins } from './delay-bins.js';
import { judgeFidelity, strain } from './fidelity.js';
import type { Lightpath } from './lightpath-record.js';
import { NetworkTally } from './network-tally.js';
import { durationsOf, OutcomeTally } from './outcome-tally.js';
import { Replication } from './replication.js';
import { RestorationTally } from './restoration-tally.js';
import { FORMAT_VERSION, type Result } from './result.js';
import { roundMs } from './rounding.js';
import { leastReplications, replicationsWanted } from './stopping.js';
import { Trial } from './trial.js';
import { warningsFor } from './warnings.js';

/** Trials draw on random streams of their own, whatever the number of replications. */
const FIRST_TRIAL = 2 ** 31;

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
  /** Called as each pass begins. What it returns is called at the end. */
  readonly follow?: (lab: Lab) => () => void;
  /** Told of each request, warm-up included, just before its source is. */
  readonly handing?: (request: Request) => void;
}

/** One plan on one lab, in either mode. The lab must have the plan's network. */
export class Experiment {
  readonly outcomes: OutcomeTally;
  private readonly network: NetworkTally;
  private readonly audits: Audit[] = [];
  private readonly records: Lightpath[][] = [];
  private readonly restorations: RestorationTally;
  private readonly trials: number;
  private current: Replication | Trial | undefined;
  private wanted: number;
  private concluded = 0;
  private modelledMs = 0;
  private ownFaults = 0;
  private pceDown = false;

  constructor(
    private readonly lab: Lab,
    private readonly plan: Plan,
    private readonly options: ExperimentOptions = {},
  ) {
    this.restorations = new RestorationTally(plan.network);
    this.trials = plan.scenario.restoration?.trials ?? 0;
    this.wanted = leastReplications(plan);
    this.outcomes = new OutcomeTally(plan.network, burstsOf(plan));
    this.network = new NetworkTally(plan.network, countersOf(plan));
  }

  get progress(): Progress {
    const { traffic } = this.plan;
    return {
      done: this.concluded + (this.current?.concluded ?? 0),
      total: this.wanted * (traffic.warmup + traffic.requests) + this.trials * Trial.requests(traffic),
    };
  }

  /** When aborted, it tells the nodes to drop its lightpaths, and rejects with the signal's reason. */
  async run(signal?: AbortSignal): Promise<Result> {
    const startedMs = performance.now();
    const { lab, plan, options, restorations } = this;
    const { handing, standing = 0 } = options;
    const before = { standing: lab.faults().length, ...lab.mishaps };
    const dilation = await this.chooseDilation(signal);
    for (let index = 0; index < this.wanted; index++) {
      const replication = this.replication(index);
      await this.perform(replication, index, dilation, signal);
      this.modelledMs += replication.modelledMs;
      if (index + 1 === this.wanted)
        this.wanted = replicationsWanted(plan, this.wanted, this.outcomes.blocking().total);
    }
    for (let trial = 0; trial < this.trials; trial++) {
      const index = FIRST_TRIAL + trial;
      await this.perform(new Trial({ lab, plan, index, restorations, handing }), index, dilation, signal);
    }
    const figures = this.figures();
    const faults = before.standing + lab.mishaps.faults - before.faults - this.ownFaults;
    const deaths = lab.mishaps.deaths - before.deaths;
    const slowLinks = this.network.slowLinks(plan.settings, lab.dilation);
    return {
      ...figures,
      warnings: warningsFor(plan, figures, { standing, faults, deaths, slowLinks, pceDown: this.pceDown }),
      wallMs: Math.round(performance.now() - startedMs),
      ...(options.records && { lightpaths: this.records.flat() }),
    };
  }

  private async chooseDilation(signal?: AbortSignal): Promise<number> {
    const { lab, plan, options } = this;
    const calibrates = plan.scenario.dilation === 'auto' && lab.clock === 'wall' && !options.standing;
    if (!calibrates || !canBeFaithful(plan)) return plan.dilation;
    return findDilation(async (dilation) => {
      const { fidelity } = await new Experiment(lab, pilotPlan(plan, dilation)).run(signal);
      return fidelity ? strain(fidelity) : 0;
    });
  }

  private replication(index: number): Replication {
    const { lab, plan, outcomes, network, restorations } = this;
    const { records: keepRecords = false, handing } = this.options;
    const batches = batchesPerReplication(plan);
    const replication = new Replication({
      lab,
      plan,
      index,
      batches,
      outcomes,
      network,
      restorations,
      keepRecords,
      handing,
    });
    this.records.push(replication.records);
    return replication;
  }

  private async perform(
    pass: Replication | Trial,
    index: number,
    dilation: number,
    signal?: AbortSignal,
  ): Promise<void> {
    if (!this.options.standing)
      await this.lab.configure({ ...this.plan.settings, replication: index }, dilation);
    this.current = pass;
    const ended = this.options.follow?.(this.lab);
    this.audits.push(await pass.run(signal).finally(ended));
    this.current = undefined;
    this.pceDown ||= this.lab.pce()?.status === 'down';
    this.concluded += pass.concluded;
    this.ownFaults += pass.ownFaults;
  }

  private figures(): Omit<Result, 'warnings' | 'wallMs'> {
    const { lab, plan, outcomes, network } = this;
    const restoration = this.restorations.result();
    const withCuts = plan.faults.length > 0 || this.trials > 0 || restoration.disrupted > 0;
    const fidelity = lab.mode === 'emulate' ? judgeFidelity(lab, outcomes, network) : undefined;
    return {
      formatVersion: FORMAT_VERSION,
      version: MANIFEST.version,
      scenario: fidelity ? { ...plan.scenario, dilation: fidelity.dilation } : plan.scenario,
      replications: this.wanted,
      counts: outcomes.counts(),
      blocking: outcomes.blocking(),
      ...(isFlexiGrid(plan) && {
        bandwidthBlocking: outcomes.bandwidthBlocking(),
        fragmentation: network.fragmentation(),
      }),
      blockingByHops: outcomes.byHops(),
      ...(plan.scenario.windows && { blockingByWindow: outcomes.byWindow() }),
      setupMs: durationsOf(outcomes.setup),
      setupHistogram: delayBins(outcomes.setup),
      propagationMs: durationsOf(outcomes.propagation),
      failures: outcomes.failures,
      lost: outcomes.lost,
      contention: network.contention(),
      messages: network.messages(),
      ...(plan.scenario.network.processingMs === 'measured' && { processingMs: network.processingMs() }),
      counters: network.counters(),
      ...(lab.cyclePlan && { pcycles: summariseCycles(lab.cyclePlan) }),
      ...(withCuts && { restoration }),
      ...(fidelity && { fidelity }),
      audit: mergeAudits(this.audits),
      modelledMs: roundMs(this.modelledMs),
    };
  }
}

/** Those that the result shows even at zero. */
function countersOf({ settings, traffic }: Plan): string[] {
  const { counters, twoWayCounters = [] } = findScheme(settings.scheme);
  return [
    ...counters,
    ...(traffic.needs.bidirectional ? twoWayCounters : []),
    ...(settings.routing.by === 'pce' ? ['pceFallbacks'] : []),
  ];
}
