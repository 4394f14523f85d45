import { formatPercent, formatShare } from '../../cli/result-table.js';
import { describeClock } from '../../experiment/fidelity.js';
import type { Interval, Result } from '../../experiment/result.js';
import type { StoredSweep } from '../../store/stored-sweep.js';
import type { PointResult } from '../../sweep/points.js';
import { sweptKeys } from '../figures/swept-keys.js';
import { type Markup, markup } from '../markup.js';
import { type Column, table, verdict } from './table.js';

const MOST_ROWS = 500;

export function pointsTable({ planned, points }: StoredSweep): Markup {
  const keys = sweptKeys(planned).filter(({ values }) => values.length > 1);
  const columns: Column<PointResult>[] = [
    ...keys.map((key) => ({
      heading: key.key.replaceAll('.', '.\u200b'),
      cell: (point: PointResult) => key.labels[key.indexOf(point)],
      numeric: key.numeric,
    })),
    figure('Requests', ({ counts }) => String(counts.offered)),
    figure('Failed', ({ counts }) => (counts.failed > 0 ? String(counts.failed) : undefined)),
    figure('Blocking', ({ blocking }) => share(blocking.total)),
    figure('Forward', ({ blocking }) => share(blocking.forward)),
    figure('Backward', ({ blocking }) => share(blocking.backward)),
    figure('By bandwidth', ({ bandwidthBlocking }) => bandwidthBlocking && share(bandwidthBlocking)),
    figure('In restoration', ({ restoration }) =>
      restoration?.disrupted ? share(restoration.blocking.total) : undefined,
    ),
    figure('Setup (ms)', ({ counts, setupMs }) =>
      counts.established > 0
        ? markup`${setupMs.mean.toFixed(2)}<small>p99 ${setupMs.p99.toFixed(2)}</small>`
        : undefined,
    ),
    figure('Collisions', ({ contention }) => String(contention.collisions)),
    { heading: 'Fidelity', cell: ({ result }) => fidelityOf(result) },
    { heading: 'Audit', cell: ({ result: { audit } }) => verdict(audit.ok, audit.ok ? 'clean' : 'FAILED') },
  ];
  const rest = points.length - MOST_ROWS;
  return markup`${table(columns, points.slice(0, MOST_ROWS))}
<p class="aside">Under each share is its 95% interval.${rest > 0 && ` ${rest} more points are in results.csv.`}</p>`;
}

function figure(heading: string, of: (result: Result) => Markup | string | undefined): Column<PointResult> {
  return { heading, cell: ({ result }) => of(result), numeric: true };
}

function share({ mean, low, high }: Interval): Markup {
  const short = (value: number): string => (value === 0 ? '0' : value.toExponential(1));
  return markup`${formatShare(mean)}<small><span>${short(low)} –</span> <span>${short(high)}</span></small>`;
}

function fidelityOf({ fidelity }: Result): Markup | undefined {
  if (fidelity === undefined) return undefined;
  return markup`${verdict(fidelity.verdict === 'faithful', fidelity.verdict)}<small>+${formatPercent(fidelity.overhead)}, ${describeClock(fidelity)}</small>`;
}
