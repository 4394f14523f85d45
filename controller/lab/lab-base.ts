import { pceOf } from '../../node/core/peers.js';
import { schemeNamed } from '../../node/schemes/registry.js';
import type { Command, Settings } from '../../proto/commands.js';
import type { LinkChange } from '../../proto/messages.js';
import type { Report } from '../../proto/reports.js';
import type { Link, Network, NodeIndex } from '../../topologies/network.js';
import { type CyclePlan, planCycles } from '../planning/plan-cycles.js';
import type { Fault, ReportListener } from './lab.js';
import { LabError } from './lab-error.js';
import { Waiters } from './waiters.js';

/** Lightpath ids are 32 bits on the wire. */
const LAST_ID = 2 ** 32 - 1;

/** What is the same in both labs: ids, cuts, listeners and waiters. */
export abstract class LabBase {
  protected readonly waiters: Waiters = new Waiters();
  injected = 0;
  cyclePlan: CyclePlan | undefined;
  private readonly standingCuts = new Map<number, LinkChange>();
  private listeners: readonly ReportListener[] = [];
  private nextId = 1;

  constructor(
    readonly network: Network,
    public settings: Settings,
  ) {}

  reserveIds(count: number): number {
    const first = this.nextId;
    if (first + count - 1 > LAST_ID) {
      throw new LabError('ids-exhausted', `A lab takes ${LAST_ID} requests in all. Start a new one.`);
    }
    this.nextId += count;
    return first;
  }

  abstract command(node: NodeIndex, command: Command): void;

  abstract settle(limitMs: number): Promise<number | undefined>;

  inject({ kind, link }: Fault, atMs: number): void {
    const up = kind === 'repair';
    if (up !== this.standingCuts.has(link)) return;
    const change = { link, up, version: ++this.injected, atMs };
    if (up) this.standingCuts.delete(link);
    else this.standingCuts.set(link, change);
    const { a, b } = this.network.links[link] as Link;
    for (const end of [a, b]) this.command(end, { type: 'SetLink', change });
  }

  cuts(): number[] {
    return [...this.standingCuts.keys()];
  }

  listen(listener: ReportListener): () => void {
    this.listeners = [...this.listeners, listener];
    return () => {
      this.listeners = this.listeners.filter((other) => other !== listener);
    };
  }

  /** Gives the PCE the p-cycles, and waits until the nodes have theirs and it has their first reports. */
  protected async openPce(): Promise<void> {
    const { network, settings } = this;
    const protection = schemeNamed(settings.scheme.name).protection?.(network, settings.scheme.options);
    this.cyclePlan = protection && (await planCycles(network, protection));
    if (this.cyclePlan) this.command(pceOf(network), { type: 'SetCycles', cycles: this.cyclePlan.cycles });
    if (settings.pce) await this.settle(Number.POSITIVE_INFINITY);
  }

  /** The cuts, for nodes whose clock starts afresh. */
  protected standingChanges(): LinkChange[] {
    return [...this.standingCuts.values()].map((change) => ({ ...change, atMs: 0 }));
  }

  protected hear(report: Report, node: NodeIndex): void {
    for (const listener of this.listeners) listener(report, node);
  }
}
