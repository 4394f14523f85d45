/** Results as tidy tables: one observation in each row, one variable in each column. */
import { stringify } from 'csv-stringify/sync';
import type { Result } from '../experiment/result.js';
import { formatParameter, type PointResult } from '../sweep/points.js';

type Row = Record<string, unknown>;

/** By file name: the rows that one result adds. */
export const CSV_TABLES: Readonly<Record<string, (result: Result) => readonly object[]>> = {
  'results.csv': (result) => [summary(result)],
  'links.csv': (result) => result.contention.links,
  'hops.csv': (result) => result.blockingByHops,
  'windows.csv': (result) => result.blockingByWindow ?? [],
  'samples.csv': (result) => result.samples ?? [],
  'lightpaths.csv': (result) => result.lightpaths ?? [],
};

/** Each row starts with its point's parameters. Nested fields become columns such as `blocking.total.mean`. */
export function pointsCsv(
  points: readonly PointResult[],
  rowsOf: (result: Result) => readonly object[],
): string {
  return formatCsv(
    points.flatMap(({ parameters, result }) => {
      const lead = Object.entries(parameters).map(([key, value]) => [
        key,
        typeof value === 'number' ? value : formatParameter(value),
      ]);
      return rowsOf(result).map((row) => ({
        ...Object.fromEntries(lead),
        ...flattened(row, ''),
        ...Object.fromEntries(lead),
      }));
    }),
  );
}

/** Text that a spreadsheet would run as a formula gets an apostrophe before it. Empty if there are no rows. */
export function formatCsv(rows: readonly Row[]): string {
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const cells = rows.map((row) => columns.map((column) => row[column]));
  const text = stringify(rows.length > 0 ? [columns, ...cells] : [], {
    escape_formulas: true,
    cast: { boolean: String },
  });
  // Excel reads UTF-8 only after a byte-order mark, which other readers may trip on, so it is there only when needed.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}

function summary(result: Result): object {
  const {
    scenario,
    formatVersion,
    blockingByHops,
    blockingByWindow,
    setupHistogram,
    samples,
    lightpaths,
    contention,
    audit,
    warnings,
    ...figures
  } = result;
  const { topology, scheme, mode, seed, traffic } = scenario;
  return {
    topology: formatParameter(topology),
    scheme: formatParameter(scheme),
    mode,
    seed,
    traffic: {
      erlangs: traffic.erlangs,
      arrivalsPerSecond: traffic.arrivalsPerSecond,
      holdingMs: traffic.holdingMs,
    },
    ...figures,
    contention: { ...contention, links: undefined },
    audit: { ok: audit.ok },
    warnings: warnings.join(' '),
  };
}

function flattened(record: object, prefix: string): Row {
  const row: Row = {};
  for (const [key, value] of Object.entries(record)) {
    if (Array.isArray(value)) row[prefix + key] = JSON.stringify(value);
    else if (typeof value === 'object') Object.assign(row, flattened(value, `${prefix}${key}.`));
    else if (value !== undefined) row[prefix + key] = value;
  }
  return row;
}
