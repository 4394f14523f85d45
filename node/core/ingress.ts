import type { Clear, Request } from '../../proto/commands.js';
import type { Label } from '../../proto/label-set.js';
import { Cause, type ErrorSpec, type Lsp } from '../../proto/messages.js';
import type { Verdict } from '../../proto/reports.js';
import type { NodeIndex } from '../../topologies/network.js';
import { Router } from '../../topologies/routing/router.js';
import type { LocalNode } from './local-node.js';
import { Origin } from './origin.js';
import type { IngressListener, Protocol } from './scheme.js';
import { SetupWatch } from './setup-watch.js';

/** The life of the lightpaths that start at a node, under any scheme: arrival, route, outcome, holding, release. */
export class Ingress implements IngressListener {
  readonly protocol: Protocol;
  private readonly origins = new Map<number, Origin>();
  private readonly router: Router;
  private readonly watch: SetupWatch;
  /** While held: the lightpaths whose holding time has run out. */
  private overdue: Origin[] | undefined;

  constructor(
    private readonly node: LocalNode,
    createProtocol: (listener: IngressListener) => Protocol,
  ) {
    const { routing, timers } = node.settings;
    this.router = new Router(node.network, node.index, routing);
    this.watch = new SetupWatch(node.host, timers.setupTimeoutMs, (origin) => this.abort(origin, 'timeout'));
    this.protocol = createProtocol(this);
  }

  get busy(): boolean {
    return this.watch.size > 0;
  }

  live(): Origin[] {
    return [...this.origins.values()].filter(({ phase }) => phase === 'up');
  }

  request(request: Request): void {
    const origin = new Origin(request, this);
    this.origins.set(request.lightpath, origin);
    // One that comes late goes through the host too, which notes how late.
    if (request.atMs === this.node.host.now()) this.arrive(origin);
    else this.node.host.schedule(request.atMs, origin);
  }

  /** Returns false if the lightpath does not start here, or is over. */
  release(lightpath: number): boolean {
    const origin = this.origins.get(lightpath);
    if (origin === undefined) return false;
    if (origin.phase === 'up') this.depart(origin);
    else this.abort(origin, 'cancelled');
    return true;
  }

  clear({ firstLightpath, lastLightpath }: Clear): void {
    for (const lightpath of [...this.origins.keys()]) {
      if (lightpath >= firstLightpath && lightpath <= lastLightpath) this.release(lightpath);
    }
  }

  hold(held: boolean): void {
    const overdue = this.overdue ?? [];
    this.overdue = held ? overdue : undefined;
    if (!held) for (const origin of overdue) this.due(origin);
  }

  due(origin: Origin): void {
    if (origin.phase === 'scheduled') this.arrive(origin);
    else if (this.overdue !== undefined) this.overdue.push(origin);
    else if (origin.phase === 'up') this.depart(origin);
  }

  reserved(lsp: Lsp, labels: readonly Label[], switchMs: number): void {
    const origin = this.current(lsp);
    if (origin?.phase !== 'signalling') return;
    origin.phase = 'switching';
    origin.labels = labels;
    if (switchMs > 0) this.node.after(switchMs, () => this.establish(origin, lsp));
    else this.establish(origin, lsp);
  }

  refused(lsp: Lsp, error: ErrorSpec): void {
    const origin = this.current(lsp);
    if (origin === undefined) return;
    this.end(origin);
    this.conclude(origin, error.cause === Cause.labelSetEmpty ? 'forward' : 'backward', error.node, '');
  }

  released(lsp: Lsp): void {
    if (this.current(lsp) !== undefined) this.release(lsp.lightpath);
  }

  private arrive(origin: Origin): void {
    const { host } = this.node;
    const { lightpath, destination, tie, route: given } = origin.request;
    origin.phase = 'signalling';
    origin.startMs = host.now();
    origin.startLagMs = host.lagMs();
    this.watch.add(origin);
    const route = given.length > 0 ? given : this.router.route(destination, tie);
    if (route === undefined) {
      this.abort(origin, 'no-route');
    } else {
      origin.lsp = { lightpath, attempt: 1, route };
      this.protocol.setUp(origin.lsp);
    }
  }

  private establish(origin: Origin, lsp: Lsp): void {
    if (this.current(lsp) === undefined) return;
    origin.phase = 'up';
    this.conclude(origin, 'established', this.node.index, '');
    const { holdingMs } = origin.request;
    if (Number.isFinite(holdingMs)) this.node.host.schedule(this.node.host.now() + holdingMs, origin);
  }

  private depart(origin: Origin): void {
    this.end(origin);
    this.tearDown(origin);
    this.node.host.report({ type: 'Released', lightpath: origin.request.lightpath });
  }

  private abort(origin: Origin, reason: string): void {
    if (origin.phase === 'scheduled') origin.startMs = this.node.host.now();
    this.end(origin);
    this.tearDown(origin);
    this.conclude(origin, 'failed', this.node.index, reason);
  }

  private tearDown({ lsp }: Origin): void {
    const psb = lsp && this.node.blocks.get(lsp);
    if (psb !== undefined) this.protocol.tearDownstream(psb);
  }

  private end(origin: Origin): void {
    origin.phase = 'ended';
    this.origins.delete(origin.request.lightpath);
  }

  private conclude(origin: Origin, verdict: Verdict, node: NodeIndex, reason: string): void {
    const { host } = this.node;
    this.watch.delete(origin);
    host.report({
      type: 'Outcome',
      lightpath: origin.request.lightpath,
      verdict,
      route: origin.lsp?.route ?? [],
      labels: verdict === 'established' ? origin.labels : [],
      attempts: origin.lsp?.attempt ?? 0,
      setupMs: host.now() - origin.startMs,
      hostMs: Math.max(0, host.lagMs() - origin.startLagMs),
      node,
      reason,
    });
  }

  private current(lsp: Lsp): Origin | undefined {
    const origin = this.origins.get(lsp.lightpath);
    return origin?.lsp?.attempt === lsp.attempt ? origin : undefined;
  }
}
