/** A square table of lengths, or of 0 and 1, with or without the nodes' names along its sides. */

import { MAX_LINKS } from '../format.js';
import { counted } from '../import/counted.js';
import { type Graph, type GraphLink, refusalAt, type Source } from '../import/graph.js';
import { numberReader } from '../input/csv-numbers.js';
import { type CsvRow, type CsvTable, cellPlace } from '../input/csv-table.js';
import { showValue } from '../input/schema-words.js';
import { foldName } from '../node-lookup.js';

const NO_LINK = /^(|0+([.,]0*)?(e[+-]?0+)?|-1([.,]0*)?|[-–—x∞]|inf|infinity|nan|n\/?a)$/i;
const NINES = /^9{4,}([.,]0*)?$/;
const NUMERIC = /^[+-]?[.,]?\d/;
/** Rows that a title may take. */
const MAX_TITLE_ROWS = 10;

export interface Matrix {
  /** Its header names the columns. */
  readonly table: CsvTable;
  readonly rowIds: readonly string[];
  /** 1 if each row starts with its node. */
  readonly firstColumn: 0 | 1;
}

export function findMatrix(table: CsvTable): Matrix | undefined {
  for (let start = 0; start < Math.min(MAX_TITLE_ROWS, table.rows.length - 1); start++) {
    const rows = table.rows.slice(start);
    const matrix = named(table, rows) ?? unnamed(table, rows);
    if (matrix !== undefined) return matrix;
    // Only a title or a count may be passed over, never a row of data.
    const { cells } = rows[0] as CsvRow;
    if (cells.length > 1 && cells.slice(1).every(isEntry)) return undefined;
  }
  return undefined;
}

function isEntry(cell: string): boolean {
  return NUMERIC.test(cell) || NO_LINK.test(cell);
}

function named(table: CsvTable, [header, ...rows]: readonly CsvRow[]): Matrix | undefined {
  if (header === undefined) return undefined;
  const rowIds = rows.map(({ cells }) => cells[0] ?? '');
  const known = new Set(rowIds.map(foldName));
  // Spaces cannot show an empty corner, and R writes none.
  const hasCorner = !known.has(foldName(header.cells[0] ?? ''));
  const names = header.cells.slice(hasCorner ? 1 : 0);
  if (names.includes('')) return undefined;
  const matches = names.filter((name) => known.has(foldName(name))).length;
  const isWide = rows.every(({ cells }) => cells.slice(1).every(isEntry));
  const isSure = names.length > 2 && known.size === rows.length && matches * 2 > names.length;
  const isSquare = names.length === rows.length && matches === names.length && known.size === rows.length;
  const columns = new Map(names.map((name, index) => [foldName(name), index + 1]));
  const hasDiagonal = (): boolean =>
    rows.every(({ cells }) => NO_LINK.test(cells[columns.get(foldName(cells[0] ?? '')) ?? -1] ?? ''));
  const hasBlankCorner = header.cells[0] === '' && names.length > 1 && matches > 0;
  if (hasBlankCorner || (isSure && (isSquare || hasDiagonal())) || (isSquare && isWide && hasDiagonal()))
    return {
      table: { ...table, header: { ...header, cells: ['', ...names] }, rows },
      rowIds,
      firstColumn: 1,
    };
  // Names above the columns alone.
  const isNames = header.cells.length === rows.length && !header.cells.some(isEntry);
  return isNames && isBareSquare(rows)
    ? { table: { ...table, header, rows }, rowIds: header.cells, firstColumn: 0 }
    : undefined;
}

function unnamed(table: CsvTable, rows: readonly CsvRow[]): Matrix | undefined {
  if (!isBareSquare(rows)) return undefined;
  const rowIds = rows.map((_, index) => String(index));
  return { table: { ...table, header: { line: 0, cells: rowIds }, rows }, rowIds, firstColumn: 0 };
}

function isBareSquare(rows: readonly CsvRow[]): boolean {
  const fits = ({ cells }: CsvRow, index: number): boolean =>
    cells.length <= rows.length && NO_LINK.test(cells[index] ?? '') && cells.every(isEntry);
  // Empty cells at the end of a row are gone by now, but some row reaches the last column but one.
  const isFull =
    rows.length <= 3
      ? rows.every(({ cells }) => cells.length === rows.length)
      : rows.some(({ cells }) => cells.length >= Math.max(4, rows.length - 1));
  return rows.length > 1 && isFull && rows.every(fits);
}

export function readLinkMatrix({ table, rowIds, firstColumn }: Matrix, { path, note }: Source): Graph {
  const { header, rows } = table;
  const columnIds = header.cells.slice(firstColumn);
  requireSquare(table, rowIds, columnIds);
  const numberAt = numberReader(table, [...header.cells.keys()].slice(firstColumn));
  const links: GraphLink[] = [];
  let nines = 0;
  for (const [index, row] of rows.entries()) {
    if (row.cells.length > header.cells.length)
      throw refusalAt(
        `${path}:${row.line}`,
        'this row is longer than the matrix is wide. Give one cell for each node.',
      );
    for (const [column, cell] of row.cells.entries()) {
      if (column < firstColumn || NO_LINK.test(cell)) continue;
      if (NINES.test(cell)) nines++;
      else {
        const [from = '', to = ''] = [rowIds[index], header.cells[column]];
        const length = { km: numberAt(row, column), basis: 'bare' } as const;
        links.push({ from, to, direction: 'unstated', length, place: () => cellPlace(table, row, column) });
      }
    }
    if (links.length > 2 * MAX_LINKS + rows.length)
      throw refusalAt(path, `this matrix has more than ${MAX_LINKS} links. Put 0 where two nodes have none.`);
  }
  if (nines > 0) note(`9999 and the like is taken to mean no link, in ${counted(nines, 'cell')}.`);
  if (rows.length > 4 && links.length >= rows.length * (rows.length - 1))
    note(
      'every pair of nodes gets a link. If these are distances or traffic, put 0 where two nodes have no link.',
    );
  const isAdjacency = links.every(({ length }) => length?.km === 1);
  return {
    nodes: rows.map(({ line }, index) => ({ id: rowIds[index] ?? '', place: `${path}:${line}` })),
    links: isAdjacency ? links.map((link) => ({ ...link, length: undefined })) : links,
  };
}

function requireSquare(
  { path, header }: CsvTable,
  rowIds: readonly string[],
  columnIds: readonly string[],
): void {
  const [inRows, inColumns] = [new Set(rowIds.map(foldName)), new Set(columnIds.map(foldName))];
  const lone =
    columnIds.find((id) => !inRows.has(foldName(id))) ?? rowIds.find((id) => !inColumns.has(foldName(id)));
  const place = `${path}:${header.line}`;
  if (lone !== undefined)
    throw refusalAt(
      place,
      `node ${showValue(lone)} needs both a row and a column. Add the missing one, or spell them alike.`,
    );
  if (new Set(columnIds).size < columnIds.length)
    throw refusalAt(
      place,
      'two columns have the same name, so links cannot tell them apart. Give each its own.',
    );
}
