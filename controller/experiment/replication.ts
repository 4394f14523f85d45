import type { Request } from '../../proto/commands.js';
import type { Report } from '../../proto/reports.js';
import { audit } from '../lab/audit.js';
import { type Audit, mergeAudits } from '../lab/audit-findings.js';
import { askAll, commandAll, type Lab } from '../lab/lab.js';
import { isFlexiGrid, type Plan } from '../scenario/plan.js';
import { Feeder } from '../traffic/feeder.js';
import type { Batch } from './batch.js';
import { FaultScript } from './fault-script.js';
import { type Lightpath, pendingRecord, updatedRecord } from './lightpath-record.js';
import type { NetworkTally } from './network-tally.js';
import type { OutcomeTally } from './outcome-tally.js';
import type { RestorationTally } from './restoration-tally.js';

export interface ReplicationParts {
  readonly lab: Lab;
  readonly plan: Plan;
  readonly index: number;
  readonly batches: number;
  readonly outcomes: OutcomeTally;
  readonly network: NetworkTally;
  readonly restorations: RestorationTally;
  readonly keepRecords: boolean;
  readonly handing?: (request: Request) => void;
}

/** One pass over the traffic, from the first arrival until the network is clear of it again. */
export class Replication {
  /** Of the counted requests, in their order. */
  readonly records: Lightpath[] = [];
  /** Requests with an outcome, warm-up included. */
  concluded = 0;
  /** The faults that it has injected. */
  ownFaults = 0;
  /** From its start to its last outcome. */
  modelledMs = 0;
  private readonly firstLightpath: number;
  private readonly firstCounted: number;
  private readonly lastLightpath: number;
  private readonly batches: readonly Batch[];
  private readonly windows: readonly Batch[];
  /** One bit for each counted request. */
  private readonly collided: Uint8Array;
  private measuring = false;
  /** Set at the last outcome, after which holding times mean nothing to the run. */
  private over = false;

  constructor(private readonly parts: ReplicationParts) {
    const { warmup, requests } = parts.plan.traffic;
    this.firstLightpath = parts.lab.reserveIds(warmup + requests);
    this.firstCounted = this.firstLightpath + warmup;
    this.lastLightpath = this.firstCounted + requests - 1;
    this.batches = Array.from({ length: parts.batches }, () => parts.outcomes.openBatch());
    this.windows = parts.outcomes.openWindows(parts.plan.scenario.windows ?? 0);
    this.collided = new Uint8Array(Math.ceil(requests / 8));
  }

  /** Audits twice: with the last lightpaths still up, and once they are gone. */
  async run(signal?: AbortSignal): Promise<Audit> {
    const { lab, plan, index, network } = this.parts;
    const { firstLightpath, lastLightpath } = this;
    const startMs = lab.now() + lab.leadMs;
    const stream = plan.traffic.stream({
      seed: plan.settings.seed,
      replication: index,
      firstLightpath,
      startMs,
    });
    const feeder = new Feeder(lab, stream, (request) => this.handing(request));
    const faults = new FaultScript(lab, plan.faults, startMs);
    const stopListening = lab.listen((report) => this.hear(report));
    this.parts.restorations.openSample();
    let loaded: Audit;
    try {
      feeder.start();
      faults.fire();
      await lab.until(() => this.concluded > lastLightpath - firstLightpath && faults.done, signal);
      this.over = true;
      this.modelledMs = lab.now() - startMs;
      network.addUse(await askAll(lab, { type: 'GetReading' }));
      loaded = await audit(lab);
    } finally {
      feeder.stop();
      stopListening();
      commandAll(lab, { type: 'Clear', firstLightpath, lastLightpath });
      faults.undo();
      this.ownFaults = faults.injected;
    }
    const cleared = await audit(lab);
    network.addSignalling(await askAll(lab, { type: 'GetReading' }));
    return mergeAudits([loaded, cleared]);
  }

  private handing(request: Request): void {
    this.parts.handing?.(request);
    const { firstCounted, lastLightpath } = this;
    if (request.lightpath < firstCounted) return;
    if (this.parts.keepRecords)
      this.records[request.lightpath - firstCounted] = pendingRecord(this.parts.lab.network, request);
    if (this.measuring) return;
    this.measuring = true;
    commandAll(this.parts.lab, {
      type: 'Measure',
      fromMs: request.atMs,
      fragmentation: isFlexiGrid(this.parts.plan),
      firstLightpath: firstCounted,
      lastLightpath,
    });
  }

  private hear(report: Report): void {
    const { lightpath } = report;
    if (lightpath < this.firstLightpath || lightpath > this.lastLightpath) return;
    if (report.type === 'Outcome') this.concluded++;
    // A cut takes the warm-up's lightpaths too, and they are as much a part of the load as any.
    else if (report.type === 'Recovery') this.parts.restorations.add(report);
    const place = lightpath - this.firstCounted;
    if (place < 0) return;
    if (report.type === 'Outcome') {
      this.parts.outcomes.add(this.partOf(this.batches, place) as Batch, report);
      if (this.windows.length > 0) this.partOf(this.windows, place)?.add(report);
    } else if (report.type === 'Collision') {
      this.parts.network.addCollision(report);
      this.markCollided(place);
    } else if (report.type === 'Released' && report.reason !== '') {
      this.parts.outcomes.addLoss(report.reason);
    }
    if (this.parts.keepRecords && !(this.over && report.type === 'Released' && report.reason === ''))
      this.records[place] = updatedRecord(this.parts.lab.network, this.records[place] as Lightpath, report);
  }

  private partOf(parts: readonly Batch[], place: number): Batch | undefined {
    return parts[Math.floor((place * parts.length) / this.parts.plan.traffic.requests)];
  }

  private markCollided(place: number): void {
    const byte = this.collided[place >> 3] as number;
    const marked = byte | (1 << (place & 7));
    if (marked !== byte) this.parts.network.collidedRequests++;
    this.collided[place >> 3] = marked;
  }
}
