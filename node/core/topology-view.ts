import { Cause, type ErrorSpec, type LinkChange } from '../../proto/messages.js';
import type { Link, Network, NodeIndex } from '../../topologies/network.js';

/** What one node has heard of cuts and repairs. Of its own links it is always right; of others it may be behind. */
export class TopologyView {
  /** Rises with all news, so that what was derived from the view can tell that it is stale. */
  revision = 0;
  private readonly latest = new Map<Link, LinkChange>();
  /** The same for this node's own links, by neighbour. */
  private readonly own = new Map<NodeIndex, LinkChange>();

  constructor(
    private readonly network: Network,
    private readonly index: NodeIndex,
    changes: readonly LinkChange[],
  ) {
    for (const change of changes) this.learn(change);
  }

  readonly isUp = (link: Link): boolean => this.latest.get(link)?.up ?? true;

  /** Returns whether it was news. */
  learn(change: LinkChange): boolean {
    const link = this.network.links[change.link] as Link;
    if (change.version <= (this.latest.get(link)?.version ?? 0)) return false;
    this.latest.set(link, change);
    if (link.a === this.index) this.own.set(link.b, change);
    if (link.b === this.index) this.own.set(link.a, change);
    this.revision++;
    return true;
  }

  /** The error to give if the link to a neighbour is cut. */
  cutTo(neighbour: NodeIndex): ErrorSpec | undefined {
    const cut = this.revision === 0 ? undefined : this.own.get(neighbour);
    return cut === undefined || cut.up
      ? undefined
      : { cause: Cause.linkDown, node: this.index, neighbour, cut };
  }

  /** A message that was on a link when it was cut is lost, even if the link is whole again by now. */
  delivers(from: NodeIndex, sentMs: number): boolean {
    const change = this.revision === 0 ? undefined : this.own.get(from);
    return change === undefined || (change.up && sentMs >= change.atMs);
  }

  changes(): LinkChange[] {
    return [...this.latest.values()];
  }

  cutLinks(): Link[] {
    return [...this.latest.keys()].filter((link) => !this.isUp(link));
  }
}
