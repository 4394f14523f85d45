/** The files that `traffic` may name, read as the lists that it may hold inline. */
import { isAbsolute, join } from 'node:path';
import { Type } from '@sinclair/typebox';
import { graphDemands, isOneSided } from '../../topologies/import/graph-demands.js';
import { numberReader } from '../../topologies/input/csv-numbers.js';
import { csvRecords, type RecordFormat, recordHeader } from '../../topologies/input/csv-records.js';
import { type CsvRow, type CsvTable, cellPlace, parseCsvTable } from '../../topologies/input/csv-table.js';
import { type Document, subDocument } from '../../topologies/input/document.js';
import { InputError } from '../../topologies/input/input-error.js';
import { showValue } from '../../topologies/input/schema-words.js';
import { readTextFile } from '../../topologies/input/text-file.js';
import { validate } from '../../topologies/input/validate.js';
import { type Network, nodeId } from '../../topologies/network.js';
import { findNode, foldName } from '../../topologies/node-lookup.js';
import type { Warn } from '../../topologies/normalise.js';
import { readStructured } from '../../topologies/readers/formats.js';
import { type MatrixEntry, MatrixEntrySchema } from './random-traffic-schema.js';
import { TimedRequestSchema, type TrafficInput } from './schema.js';

const END_ALIASES = { source: ['from', 'src'], destination: ['to', 'dst', 'dest', 'target'] };
const MATRIX_ROWS: RecordFormat = { schema: MatrixEntrySchema, aliases: END_ALIASES };
const REQUESTS: RecordFormat = {
  schema: TimedRequestSchema,
  aliases: { ...END_ALIASES, atMs: ['timeMs', 'arrivalMs', 'arrivalTimeMs'], holdingMs: ['holdingTimeMs'] },
};

const NO_ENTRY = /^[-–—]?$/;

/** The scripted requests of `traffic`, from its `file` or its `list`. */
export function listOf(traffic: Document, baseDir: string): Document {
  const { file } = traffic.value as TrafficInput;
  if (file === undefined) return subDocument(traffic, ['list']);
  const path = pathOf(file, baseDir);
  return csvRecords(parseCsvTable(readTextFile(path), path, recordHeader(REQUESTS)), REQUESTS);
}

/** The entries of `traffic.matrix`: inline, the demands in a network's file, or a table. */
export function matrixOf(network: Network, traffic: Document, baseDir: string, warn?: Warn): Document {
  const matrix = subDocument(traffic, ['matrix']);
  if (typeof matrix.value !== 'string') return matrix;
  const path = pathOf(matrix.value, baseDir);
  const text = readTextFile(path);
  // What a reader notes concerns the links, and is said when they are loaded.
  const content = readStructured({ path, text, note: () => {} });
  if (content === undefined || 'own' in content) return tableEntries(network, text, path);
  const note = (message: string): void => warn?.(`${path}: ${message}`);
  const entries = graphDemands(content.graph, network, { path, text, note });
  validate(Type.Array(MatrixEntrySchema), entries);
  if (isOneSided(content.graph) && (traffic.value as TrafficInput).bidirectional === undefined) {
    note(
      'each pair has a demand in one direction only, and requests go that way. Set traffic.bidirectional to true for both directions, or to false to keep it so.',
    );
  }
  return entries;
}

/** From CSV with a row for each pair or for each source. */
function tableEntries(network: Network, text: string, path: string): Document {
  const names = new Set(network.nodes.flatMap(({ id, name = id }) => [foldName(id), foldName(name)]));
  const isNode = (cell: string): boolean => names.has(foldName(cell));
  const byPair = recordHeader(MATRIX_ROWS);
  const example = `${byPair.example} or from/to,${nodeId(network, 0)},${nodeId(network, 1)},…`;
  const table = parseCsvTable(text, path, {
    isHeading: (cell) => byPair.isHeading(cell) || isNode(cell),
    example,
  });
  const { line, cells } = table.header;
  if (cells.filter(byPair.isHeading).length >= 2) return csvRecords(table, MATRIX_ROWS);
  const [corner = ''] = cells;
  if (!isNode(corner) && !/^[\d.,]+$/.test(corner)) return squareEntries(network, table);
  throw new InputError(
    'invalid-syntax',
    `${table.path}:${line}: the first row starts with ${showValue(corner)}, so it is no header. Start with one such as ${example}`,
  );
}

/** Sources stand in the first column, and destinations in the header. */
function squareEntries(network: Network, table: CsvTable): Document {
  const { header, rows } = table;
  const nodeAt = (row: CsvRow, column: number): number =>
    findNode(network, row.cells[column] ?? '', () => cellPlace(table, row, column));
  const columns = [...header.cells.keys()].slice(1);
  const destinations = columns.map((column) => nodeAt(header, column));
  const sources = rows.map((row) => nodeAt(row, 0));
  const lone =
    destinations.find((node) => !sources.includes(node)) ??
    sources.find((node) => !destinations.includes(node));
  if (lone !== undefined) {
    throw new InputError(
      'invalid-value',
      `${table.path}:${header.line}: node ${nodeId(network, lone)} needs both a row and a column. Add the missing one, with 0 for no traffic.`,
    );
  }

  const numberAt = numberReader(table, columns);
  const entries: MatrixEntry[] = [];
  const cells: (readonly [CsvRow, number])[] = [];
  for (const [position, row] of rows.entries()) {
    for (const column of columns) {
      if (NO_ENTRY.test(row.cells[column] ?? '')) {
        if (sources[position] === destinations[column - 1]) continue;
        // Half a matrix may mean either no traffic back, or the same.
        throw new InputError(
          'invalid-value',
          `${cellPlace(table, row, column)}: this pair has no weight. Give both directions, with 0 for no traffic.`,
        );
      }
      const [source = '', destination = ''] = [row.cells[0], header.cells[column]];
      entries.push({ source, destination, weight: numberAt(row, column) });
      cells.push([row, column]);
    }
  }
  const document: Document = {
    value: entries,
    locate: ([position]) => {
      const cell = cells[Number(position)];
      return cell === undefined ? table.path : cellPlace(table, ...cell);
    },
  };
  validate(Type.Array(MatrixEntrySchema), document);
  return document;
}

function pathOf(name: string, baseDir: string): string {
  return isAbsolute(name) ? name : join(baseDir, name);
}
