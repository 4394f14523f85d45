import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../topologies/input/input-error.js';
import { FORMAT_VERSION, type Result } from '../experiment/result.js';
import type { ResolvedScenario } from '../scenario/plan.js';
import type { Parameters, PointResult } from '../sweep/points.js';
import { unwritable, writeAtomically, writeJson } from './atomic-file.js';
import { CSV_TABLES, pointsCsv } from './csv-tables.js';
import { checkStoredResult, readStoredJson } from './stored-result.js';

const POINTS = 'points';
/** With it, a report can be made from the points alone, as after a crash. */
export const POINT_INDEX = join(POINTS, 'lambdabed-index.json');
export const ALL_RESULTS = 'results.json';
const POINT_FILE = /^[0-9a-f]{16}\.json$/;

/** Names a result by all that decides it. */
export function pointKey(scenario: ResolvedScenario, records: boolean): string {
  const sorted = (_key: string, value: unknown): unknown =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return createHash('sha256')
    .update(JSON.stringify({ scenario, records }, sorted))
    .digest('hex')
    .slice(0, 16);
}

export function pointPath(folder: string, key: string): string {
  return join(folder, POINTS, `${key}.json`);
}

export interface PlannedPoint {
  readonly key: string;
  readonly parameters: Parameters;
}

/** The folder of `--out`. Each result is a file of its own, written once; the other files are made from those. */
export class ResultStore {
  /** @param keys Of the points to come. A folder that holds any other result is refused. */
  constructor(
    private readonly folder: string,
    keys: readonly string[],
  ) {
    const stored = this.storedKeys();
    const foreign = stored.filter((key) => !keys.includes(key)).length;
    const inTheWay = [ALL_RESULTS, ...Object.keys(CSV_TABLES)].find((name) => existsSync(join(folder, name)));
    if (foreign > 0)
      this.refuse(`it holds results of another experiment (${foreign} of its ${stored.length})`);
    if (stored.length === 0 && inTheWay !== undefined) this.refuse(`its ${inTheWay} would be overwritten`);
    try {
      mkdirSync(join(folder, POINTS), { recursive: true });
      accessSync(join(folder, POINTS), constants.W_OK);
    } catch (error) {
      throw unwritable(folder, error);
    }
  }

  load(key: string): Result | undefined {
    const path = pointPath(this.folder, key);
    return existsSync(path) ? checkStoredResult(readStoredJson(path)) : undefined;
  }

  /** Before the first point runs. */
  begin(planned: readonly PlannedPoint[]): void {
    const points = planned.map(({ key, parameters }) => ({ key, parameters }));
    writeJson(join(this.folder, POINT_INDEX), { formatVersion: FORMAT_VERSION, points });
  }

  save(key: string, result: Result): void {
    writeJson(pointPath(this.folder, key), result);
  }

  /** After each point. Only the small table, or a long sweep would spend its time rewriting. */
  update(points: readonly PointResult[]): void {
    this.writeTables(points, ['results.csv']);
  }

  finish(points: readonly PointResult[]): void {
    if (points.length === 0) return;
    writeJson(join(this.folder, ALL_RESULTS), { formatVersion: FORMAT_VERSION, points });
    this.writeTables(points, Object.keys(CSV_TABLES));
  }

  private writeTables(points: readonly PointResult[], names: readonly string[]): void {
    for (const [name, rowsOf] of Object.entries(CSV_TABLES)) {
      const text = names.includes(name) ? pointsCsv(points, rowsOf) : '';
      if (text !== '') writeAtomically(join(this.folder, name), text);
    }
  }

  private storedKeys(): string[] {
    const folder = join(this.folder, POINTS);
    const names = existsSync(folder) && statSync(folder).isDirectory() ? readdirSync(folder) : [];
    return names.filter((name) => POINT_FILE.test(name)).map((name) => name.replace('.json', ''));
  }

  private refuse(cause: string): never {
    throw new InputError(
      'unusable-folder',
      `${this.folder}: ${cause}. Choose another --out, or move that folder away.`,
    );
  }
}
