/** A table with a row for each link, under a header that names its two ends. */
import { isLinkNumber, linkFacts, noteUnreadKeys } from '../import/attributes.js';
import { countedCases } from '../import/counted.js';
import { Fields, foldKey } from '../import/fields.js';
import { type Graph, type GraphLink, refusalAt, type Source } from '../import/graph.js';
import { numberReader } from '../input/csv-numbers.js';
import { type CsvRow, type CsvTable, cellPlace, tableUnder } from '../input/csv-table.js';
import { listWords, showValue } from '../input/schema-words.js';
import { COMMENT, dataRows, delimitersOf, leadingRows } from './table-rows.js';

const ending = (words: string): RegExp =>
  new RegExp(`^(?:node|site|city|end)?(?:${words})(?:node|site|city|end)?(?:id|name)?$`);
const END_HEADINGS: readonly (readonly [RegExp, RegExp])[] = [
  [ending('source|src|from|origin|start'), ending('target|destination|dest|dst|to|end|sink')],
  [ending('a|u|i'), ending('b|z|v|j')],
  [/^(node|site|city|end|n)1$/, /^(node|site|city|end|n)2$/],
];
const NO_VALUE = /^(|[-–—]|n\/?a|nan|null)$/i;

export interface LinkHeader {
  readonly delimiter: string;
  readonly header: CsvRow;
  readonly ends: readonly [number, number];
}

export function findLinkHeader(source: Source): LinkHeader | undefined {
  const lines = source.text.split('\n', 100);
  const found = delimitersOf(source).flatMap((delimiter) => {
    const rows = leadingRows(source, delimiter);
    const isComment = ({ line }: CsvRow): boolean => COMMENT.test(lines[line - 1] ?? '');
    return rows.flatMap((header, index) => {
      const ends = endColumns(header, rows[index + 1]);
      if (ends === undefined) return [];
      // A sentence such as "Links from Paris to Lyon" is no header: it is not as wide as the rows under it.
      const isProse = isComment(header) || delimiter === ' ';
      const next = rows.find((row) => row.line > header.line && !isComment(row) && row.cells.length > 1);
      return isProse && next?.cells.length !== header.cells.length ? [] : [{ delimiter, header, ends }];
    });
  });
  return found.sort((a, b) => a.header.line - b.header.line)[0];
}

function endColumns({ cells }: CsvRow, next: CsvRow | undefined): [number, number] | undefined {
  const keys = cells.map(foldKey);
  for (const [kind, [from, to]] of END_HEADINGS.entries()) {
    const ends = [keys.findIndex((key) => from.test(key)), keys.findIndex((key) => to.test(key))];
    if (ends.includes(-1) || ends[0] === ends[1]) continue;
    // `A,B` and `n1,n2` are as likely the first link, or the nodes of a matrix.
    const isData =
      cells.some((cell) => /^[\d{]/.test(cell)) || ends.some((end) => next?.cells.includes(cells[end] ?? ''));
    if (kind === 0 || (!isData && keys.some(isLinkNumber))) return ends as [number, number];
    if (!isData && cells.length === 2 && /^(node|site|city)/.test(keys[0] ?? ''))
      return ends as [number, number];
  }
  // In any language, the two columns before a length are its ends.
  const isLength =
    cells.length === 3 && /length|dist|km$|miles/.test(keys[2] ?? '') && isLinkNumber(keys[2] ?? '');
  return isLength && keys[0] && keys[1] && !next?.cells.some((cell) => cells.includes(cell))
    ? [0, 1]
    : undefined;
}

export function readCsvLinks({ delimiter, header, ends }: LinkHeader, source: Source): Graph {
  const table = tableUnder(source.path, delimiter, header, dataRows(source, delimiter));
  const keys = header.cells.map(foldKey);
  const numeric = [...keys.keys()].filter((column) => isLinkNumber(keys[column] ?? ''));
  const twice = numeric.find((column) => keys.indexOf(keys[column] ?? '') !== column);
  if (twice !== undefined)
    throw refusalAt(cellPlace(table, header, twice), 'an earlier column has this heading. Keep one.');
  const numberAt = numberReader(table, numeric);
  const isNumeric = new Set(numeric);
  const entries = table.rows.map((row) => {
    const values = row.cells.map((cell, column): [string, unknown] => [
      keys[column] ?? '',
      NO_VALUE.test(cell) ? null : isNumeric.has(column) ? numberAt(row, column) : cell,
    ]);
    return new Fields(values, `${source.path}:${row.line}`);
  });
  noteSkipped(table, source);
  if (numeric.length > 0) noteUnreadKeys(entries, source);
  else
    noteUnreadColumns(
      header.cells.filter((cell, column) => cell && !ends.includes(column)),
      source,
    );
  return {
    links: table.rows.map((row, index): GraphLink => {
      const entry = entries[index] as Fields;
      const [from, to] = ends.map((column) => {
        if (row.cells[column]) return row.cells[column];
        throw refusalAt(cellPlace(table, row, column), 'this is empty. Fill it in, or remove the row.');
      }) as [string, string];
      const isOneWay = /^(true|yes|1)$/i.test(entry.text('oneway') ?? '');
      return {
        from,
        to,
        direction: isOneWay ? 'one-way' : 'unstated',
        ...linkFacts(entry),
        place: entry.place,
      };
    }),
  };
}

function noteUnreadColumns(headings: readonly string[], { note }: Source): void {
  if (headings.length === 0) return;
  const shown = listWords(headings.slice(0, 5).map(showValue), 'or');
  note(`no length is read from ${shown}. If one holds lengths, name it length_km, length_m or length_mi.`);
}

/** Such a row may be a link whose first node is called `#1`. */
function noteSkipped({ header, delimiter }: CsvTable, { text, note }: Source): void {
  const skipped = text
    .split('\n')
    .flatMap((line, index) =>
      index >= header.line && COMMENT.test(line) && line.includes(delimiter) ? [`line ${index + 1}`] : [],
    );
  if (skipped.length > 0 && delimiter !== ' ')
    note(`skipped ${countedCases(skipped, 'comment')}. If a node's name starts so, put it in quotes.`);
}
