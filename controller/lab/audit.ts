import type { Claim, Holdings } from '../../proto/reports.js';
import { linkBetween, type Network, nodeId, roundTripMs } from '../../topologies/network.js';
import { askAll, commandAll, type Lab } from './lab.js';
import { LabError } from './lab-error.js';

const MOST_PROBLEMS_LISTED = 20;

const NOTHING: Holdings = { type: 'Holdings', promised: [], reserved: [], pathStates: [], pools: [] };

export interface Audit {
  readonly ok: boolean;
  /** Labels that more lightpaths hold than the link has fibres, or that a pool offers though they are held. */
  readonly doubleBooked: number;
  /** Labels and PSBs that no live lightpath accounts for. */
  readonly leaked: number;
  /** Labels that a live lightpath should hold and does not. */
  readonly missing: number;
  /** The first findings, in words. */
  readonly problems: readonly string[];
}

type Finding = readonly [kind: 'doubleBooked' | 'leaked' | 'missing', problem: string];

/** Waits until signalling is quiet, with departures put off meanwhile, and compares the databases of all nodes. */
export async function audit(lab: Lab): Promise<Audit> {
  commandAll(lab, { type: 'Hold', held: true });
  try {
    let before = await quiet(lab);
    for (;;) {
      const holdings = await askAll(lab, { type: 'GetHoldings' });
      const after = await quiet(lab);
      if (after === before)
        return compareHoldings(
          lab.network,
          holdings.map((held) => held ?? NOTHING),
          lab.cuts(),
        );
      before = after;
    }
  } finally {
    commandAll(lab, { type: 'Hold', held: false });
  }
}

/** Waits out the signalling in progress. No setup outlasts its time-out, and no teardown a tour of every link. */
export async function quiet(lab: Lab): Promise<number> {
  const { network, settings } = lab;
  const tourMs = network.links.reduce((sum, { a, b }) => sum + roundTripMs(network, [a, b]), 0);
  const limitMs = 10 * (settings.timers.setupTimeoutMs + tourMs + 1000);
  const mark = await lab.settle(limitMs);
  if (mark !== undefined) return mark;
  throw new LabError(
    'not-quiet',
    `Signalling did not fall quiet within ${Math.round(limitMs)} ms, so the nodes cannot be compared. ` +
      'Their message queues may be overloaded: lower the load or network.processingMs.',
  );
}

/** The audit proper. It shares no code with the nodes: sources say what should be held, and owners what is. */
export function compareHoldings(
  network: Network,
  holdings: readonly Holdings[],
  cuts: readonly number[] = [],
): Audit {
  const findings = [
    ...labelFindings(network, holdings),
    ...poolFindings(network, holdings),
    ...stateFindings(network, holdings),
    ...cutFindings(network, holdings, cuts),
  ];
  const count = (kind: Finding[0]): number => findings.filter(([found]) => found === kind).length;
  return {
    ok: findings.length === 0,
    doubleBooked: count('doubleBooked'),
    leaked: count('leaked'),
    missing: count('missing'),
    problems: findings.slice(0, MOST_PROBLEMS_LISTED).map(([, problem]) => problem),
  };
}

export function mergeAudits(audits: readonly Audit[]): Audit {
  const sum = (kind: Finding[0]): number => audits.reduce((total, found) => total + found[kind], 0);
  return {
    ok: audits.every(({ ok }) => ok),
    doubleBooked: sum('doubleBooked'),
    leaked: sum('leaked'),
    missing: sum('missing'),
    problems: audits.flatMap(({ problems }) => problems).slice(0, MOST_PROBLEMS_LISTED),
  };
}

function* labelFindings(network: Network, holdings: readonly Holdings[]): Generator<Finding> {
  const balances = new Map<string, { claim: Claim; surplus: number }>();
  const book = (claim: Claim, by: number): void => {
    const key = `${claim.lightpath} ${claim.from} ${claim.to} ${claim.label} ${claim.cycle}`;
    balances.set(key, { claim, surplus: (balances.get(key)?.surplus ?? 0) + by });
  };
  for (const { reserved, promised } of holdings) {
    for (const claim of reserved) book(claim, 1);
    for (const claim of promised) book(claim, -1);
  }
  for (const { claim, surplus } of balances.values()) {
    if (surplus === 0) continue;
    const label = place(network, claim);
    if (surplus > 0)
      yield ['leaked', `${label} is held for lightpath ${claim.lightpath}, which does not use it`];
    else yield ['missing', `${label} is not held for lightpath ${claim.lightpath}, which is up on it`];
  }
}

function* poolFindings(network: Network, holdings: readonly Holdings[]): Generator<Finding> {
  for (const [from, { reserved, pools }] of holdings.entries()) {
    for (const { to, cycle, fibres, taken } of pools) {
      const shared = pools.reduce((sum, pool) => sum + (pool.to === to ? pool.fibres : 0), 0);
      if (shared > (linkBetween(network, from, to)?.fibres ?? 0))
        yield [
          'doubleBooked',
          `the pools of ${nodeId(network, from)}→${nodeId(network, to)} share out ${shared} fibres, more than it has`,
        ];
      const holders = taken.map(() => 0);
      for (const claim of reserved)
        if (claim.to === to && claim.cycle === cycle)
          holders[claim.label - 1] = (holders[claim.label - 1] ?? 0) + 1;
      for (const [index, held] of holders.entries()) {
        const out = taken[index] ?? 0;
        if (held === out && held <= fibres) continue;
        const state = `${place(network, { from, to, cycle, label: index + 1 })} has ${held} holders on ${fibres} fibres; its pool counts ${out}`;
        yield [held > Math.min(fibres, out) ? 'doubleBooked' : 'leaked', state];
      }
    }
  }
}

function* stateFindings(network: Network, holdings: readonly Holdings[]): Generator<Finding> {
  const due = new Set<string>();
  for (const { lightpath, from, to } of holdings.flatMap(({ promised }) => promised)) {
    due.add(`${lightpath} ${from}`).add(`${lightpath} ${to}`);
  }
  for (const [node, { pathStates }] of holdings.entries()) {
    for (const lightpath of pathStates) {
      if (due.delete(`${lightpath} ${node}`)) continue;
      yield ['leaked', `node ${nodeId(network, node)} keeps a stale PSB for lightpath ${lightpath}`];
    }
  }
}

function* cutFindings(
  network: Network,
  holdings: readonly Holdings[],
  cuts: readonly number[],
): Generator<Finding> {
  const cut = new Set(cuts.map((link) => network.links[link]));
  for (const claim of holdings.flatMap(({ promised }) => promised)) {
    if (!cut.has(linkBetween(network, claim.from, claim.to))) continue;
    yield ['missing', `lightpath ${claim.lightpath} is still up on ${place(network, claim)}, which is cut`];
  }
}

function place(network: Network, { from, to, label, cycle }: Omit<Claim, 'lightpath'>): string {
  return `label ${label} on ${nodeId(network, from)}→${nodeId(network, to)}${cycle > 0 ? ` (p-cycle ${cycle})` : ''}`;
}
