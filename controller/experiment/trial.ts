import { Random } from '../../node/core/random.js';
import { audit, quiet } from '../lab/audit.js';
import type { Audit } from '../lab/audit-findings.js';
import { commandAll } from '../lab/lab.js';
import { Feeder } from '../traffic/feeder.js';
import type { RequestStream, Traffic } from '../traffic/traffic.js';
import { FaultScript } from './fault-script.js';
import type { ReplicationParts } from './replication.js';

export type TrialParts = Pick<ReplicationParts, 'lab' | 'plan' | 'index' | 'restorations' | 'handing'>;

/** One restoration trial: load the network to its steady state, stop the arrivals, and cut one random link. */
export class Trial {
  concluded = 0;
  ownFaults = 0;

  constructor(private readonly parts: TrialParts) {}

  /** The warm-up loads the network; where there is none, as in a script, all the requests do. */
  static requests({ warmup, requests }: Traffic): number {
    return warmup > 0 ? warmup : requests;
  }

  async run(signal?: AbortSignal): Promise<Audit> {
    const { lab, plan, restorations, handing = () => undefined } = this.parts;
    const count = Trial.requests(plan.traffic);
    const firstLightpath = lab.reserveIds(count);
    const lastLightpath = firstLightpath + count - 1;
    const feeder = new Feeder(lab, this.stream(firstLightpath, lastLightpath), handing);
    restorations.openSample();
    const stopListening = lab.listen((report) => {
      if (report.lightpath < firstLightpath || report.lightpath > lastLightpath) return;
      if (report.type === 'Outcome') this.concluded++;
      else if (report.type === 'Recovery') restorations.add(report);
    });
    let cut: FaultScript | undefined;
    try {
      feeder.start();
      await lab.until(() => this.concluded === count, signal);
      cut = this.cutOneLink();
      await quiet(lab);
      return await audit(lab);
    } finally {
      feeder.stop();
      stopListening();
      commandAll(lab, { type: 'Clear', firstLightpath, lastLightpath });
      cut?.undo();
      this.ownFaults = cut?.injected ?? 0;
      await quiet(lab);
    }
  }

  private stream(firstLightpath: number, lastLightpath: number): RequestStream {
    const { lab, plan, index: replication } = this.parts;
    const next = plan.traffic.stream({
      seed: plan.settings.seed,
      replication,
      firstLightpath,
      startMs: lab.now() + lab.leadMs,
    });
    return () => {
      const request = next();
      return request !== undefined && request.lightpath <= lastLightpath ? request : undefined;
    };
  }

  /** At once, and not a lead ahead: with no arrivals, the load would have drained by then. */
  private cutOneLink(): FaultScript {
    const { lab, plan, index } = this.parts;
    const link = new Random(plan.settings.seed, index, 'cuts').below(lab.network.links.length);
    const script = new FaultScript(lab, [{ kind: 'cut', link, atMs: 0 }], lab.now());
    script.fire();
    return script;
  }
}
