/** Splits a table of links into cells, whether commas, semicolons, tabs or spaces part them. */
import type { Source } from '../import/graph.js';
import { type CsvRow, declaredDelimiter, HEADER_WITHIN, splitRows } from '../input/csv-table.js';

export const SPACES = ' ';
export const COMMENT = /^[ \t]*(?:#|%|\/\/)/;

/** Two words and a number, whose comma is a decimal one however the words are parted. */
const WORDS_AND_LENGTH = /^\s*[^\s,;"]+\s+[^\s,;"]+\s+(\d[\d.,]*|\{.*\})\s*(#.*)?$/;
const SAMPLE_LINES = 200;

/** Those that the table may use. */
export function delimitersOf({ text }: Source): string[] {
  const declared = declaredDelimiter(text);
  return declared === undefined ? ['\t', ';', ',', SPACES] : [declared];
}

/** The rows among which a header may stand. A comment is there too, without its mark. */
export function leadingRows({ path, text }: Source, delimiter: string): CsvRow[] {
  const lines = text.slice(0, HEADER_WITHIN.characters).split('\n', HEADER_WITHIN.rows);
  const start = lines.map((line) => line.replace(COMMENT, '')).join('\n');
  if (delimiter === SPACES) return spacedRows(start);
  return splitRows(path, start, { delimiter, skip_records_with_error: true });
}

/** Every row that holds something and is no comment. */
export function dataRows({ path, text }: Source, delimiter: string): CsvRow[] {
  const data = text.replace(/^[ \t]*(?:#|%|\/\/|"?sep=).*/gim, '');
  return delimiter === SPACES ? spacedRows(data) : splitRows(path, data, { delimiter });
}

/** For a table without known headings: the delimiter that most of its lines hold. */
export function likeliestDelimiter(source: Source): string {
  const lines = source.text
    .split('\n')
    .filter((line) => /[^\s,;]/.test(line) && !COMMENT.test(line))
    .slice(-SAMPLE_LINES);
  const most = (test: (line: string) => boolean): boolean => lines.filter(test).length * 2 >= lines.length;
  const [first = SPACES, ...others] = delimitersOf(source);
  if (others.length === 0) return first;
  // A small matrix with blank cells looks like words and a length too.
  const isGrid = lines.length > 3 && lines.every((line) => line.split('\t').length === lines.length);
  if (!isGrid && most((line) => WORDS_AND_LENGTH.test(line))) return SPACES;
  return [first, ...others].find((delimiter) => most((line) => line.trimEnd().includes(delimiter))) ?? SPACES;
}

/** In a spreadsheet, a table need not start in the first column. */
export function withoutEmptyColumns(rows: readonly CsvRow[]): readonly CsvRow[] {
  const filled = new Set<number>();
  for (const { cells } of rows) for (const column of cells.keys()) if (cells[column]) filled.add(column);
  if (rows.every(({ cells }) => cells.length <= filled.size)) return rows;
  return rows.map(({ line, cells }) => ({ line, cells: cells.filter((_, column) => filled.has(column)) }));
}

function spacedRows(text: string): CsvRow[] {
  return text.split('\n').flatMap((line, index) => {
    // A name in quotes, NetworkX's attributes in braces, and a heading with its unit are each one cell.
    const words = line.match(/"[^"]*"|\{.*|#.*|\S+(?: [([]\w+[)\]])?/g) ?? [];
    if (words.at(-1)?.startsWith('#')) words.pop();
    const cells = words.map((word) => (/^".*"$/.test(word) ? word.slice(1, -1).trim() : word));
    return cells.length === 0 ? [] : [{ line: index + 1, cells }];
  });
}
