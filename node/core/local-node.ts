import type { Settings } from '../../proto/commands.js';
import type { Label } from '../../proto/label-set.js';
import type { LinkChange, Lsp, Message } from '../../proto/messages.js';
import { adjacencies, type Network, type NodeIndex } from '../../topologies/network.js';
import type { Host } from './host.js';
import { Meter } from './meter.js';
import { Pool } from './pool.js';
import { Random } from './random.js';
import { NO_NODE, type Psb, StateBlocks } from './state-blocks.js';
import { TopologyView } from './topology-view.js';

/** One node's own knowledge and means, which every protocol works with: pools, state blocks, links and clock. */
export class LocalNode {
  readonly blocks: StateBlocks = new StateBlocks();
  readonly view: TopologyView;
  readonly pools: readonly Pool[];
  /** The scheme's stream at this node. Traffic has others, so no scheme can shift the requests. */
  readonly random: Random;
  meter: Meter;
  /** Signalling work that waits for a timer. */
  private inHand = 0;

  constructor(
    readonly index: NodeIndex,
    readonly network: Network,
    readonly settings: Settings,
    readonly host: Host,
    changes: readonly LinkChange[],
  ) {
    this.view = new TopologyView(network, index, changes);
    this.pools = adjacencies(network, index)
      .filter(({ outgoing }) => outgoing)
      .map(({ neighbour, link }) => new Pool(neighbour, link, host));
    this.random = new Random(settings.seed, settings.replication, 'node', index);
    this.meter = new Meter(host, this.pools, { fromMs: host.now(), firstLightpath: 1, lastLightpath: 0 });
  }

  get busy(): boolean {
    return this.inHand > 0;
  }

  /** The pool of the link to a neighbour. */
  pool(to: NodeIndex): Pool {
    for (const pool of this.pools) if (pool.to === to) return pool;
    throw new RangeError(`Node ${this.index} has no outgoing link to node ${to}`);
  }

  /** A cut takes the control channel too, so nothing is sent over it. */
  send(to: NodeIndex, message: Message): void {
    if (this.view.cutTo(to) === undefined) this.meter.sent(message, this.host.send(to, message));
  }

  /** Goes on with the work in hand after a modelled pause. Signalling is not quiet meanwhile. */
  after(pauseMs: number, work: () => void): void {
    this.inHand++;
    const fire = (): void => {
      this.inHand--;
      work();
    };
    this.host.schedule(this.host.now() + pauseMs, { fire }, this.host.lagMs());
  }

  /** Takes a label on the outgoing link and stores the RSB, unless the label is gone. */
  reserve(psb: Psb, label: Label): boolean {
    if (psb.next !== NO_NODE && !this.pool(psb.next).take(label)) return false;
    psb.rsb = { label, sinceMs: this.host.now() };
    return true;
  }

  /** Drops a PSB and frees what its RSB holds. */
  remove(psb: Psb): void {
    this.blocks.delete(psb);
    if (psb.rsb !== undefined && psb.next !== NO_NODE) this.pool(psb.next).give(psb.rsb.label);
    psb.rsb = undefined;
  }

  /** Reports that an LSP found its label gone on the link to a neighbour, and who has it. */
  collided(lsp: Lsp, to: NodeIndex, label: Label): void {
    let rival = 0;
    let latestMs = Number.NEGATIVE_INFINITY;
    for (const { next, rsb, lsp: holder } of this.blocks) {
      if (next === to && rsb?.label === label && rsb.sinceMs >= latestMs) {
        rival = holder.lightpath;
        latestMs = rsb.sinceMs;
      }
    }
    this.host.report({ type: 'Collision', lightpath: lsp.lightpath, from: this.index, to, label, rival });
  }
}
