/** Rows of `from to` or `from to km` with no header, perhaps after the numbers of nodes and links. */

import { MAX_NODES } from '../format.js';
import { linkFacts, noteUnreadKeys } from '../import/attributes.js';
import { Fields } from '../import/fields.js';
import { type Graph, type GraphLink, type GraphNode, refusalAt, type Source } from '../import/graph.js';
import { mentionedNodes } from '../import/graph-topology.js';
import { numberReader } from '../input/csv-numbers.js';
import type { CsvRow, CsvTable } from '../input/csv-table.js';
import { showValue } from '../input/schema-words.js';

const WHOLE = /^\d+$/;
const LENGTH = /^([+-]?[.,]?\d|\{)/;

/** Nothing if no row looks like a link. */
export function readEdgeList(table: CsvTable, source: Source): Graph | undefined {
  const start = firstLink(table.rows);
  if (start === -1) return undefined;
  const [above, rows] = [table.rows.slice(0, start), table.rows.slice(start)];
  const [first] = rows;
  if (first?.cells.some((cell) => /^(from|to|source|target|length|distance|km)$/i.test(cell))) {
    throw refusalAt(
      `${source.path}:${first.line}`,
      'this header does not name both ends of a link. Use one such as from,to,km.',
    );
  }
  const isCount = ({ cells }: CsvRow): boolean =>
    cells.length <= 2 && cells.every((cell) => WHOLE.test(cell));
  const [nodeCount, linkCount] = above.filter(isCount).flatMap(({ cells }) => cells.map(Number));
  const title = above.findLast((row) => row.cells.length > 1 && !isCount(row));
  if (title !== undefined) {
    source.note(
      `line ${title.line} is skipped as a title, and the columns are read as from, to and km. Otherwise, give a header such as from,to,length_m.`,
    );
  }
  const numberAt = numberReader({ ...table, rows }, [2]);
  const entries = rows.map((row) => {
    const place = `${source.path}:${row.line}`;
    const [from, to, third, ...more] = row.cells;
    if (!from || !to || more.length > 0) {
      throw refusalAt(
        place,
        `expected two nodes and perhaps a length, but found ${showValue(row.cells.join(' '))}. ` +
          'Put names with spaces in quotes, and name further columns in a header such as id,from,to,km.',
      );
    }
    if (third?.startsWith('{')) return new Fields(pythonItems(third), place);
    return new Fields(third === undefined ? [] : [['length', numberAt(row, 2)]], place);
  });
  noteUnreadKeys(entries, source);
  const links = entries.map((entry, index): GraphLink => {
    const [from = '', to = ''] = rows[index]?.cells ?? [];
    return { from, to, direction: 'unstated', ...linkFacts(entry), place: entry.place };
  });
  if (linkCount !== undefined && linkCount !== links.length && 2 * linkCount !== links.length)
    source.note(
      `the file announces ${linkCount} links, but lists ${links.length}. Check that it is complete.`,
    );
  const isLinkCount = linkCount === undefined && nodeCount === links.length;
  return {
    links,
    nodes: nodeCount === undefined || isLinkCount ? undefined : countedNodes(links, nodeCount, source),
  };
}

/** What stands above it is a title or a count. */
function firstLink(rows: readonly CsvRow[]): number {
  const hasLength = ({ cells }: CsvRow): boolean => LENGTH.test(cells[2] ?? '');
  const isNumbered = ({ cells }: CsvRow): boolean => WHOLE.test(cells[0] ?? '') && WHOLE.test(cells[1] ?? '');
  const most = (test: (row: CsvRow) => boolean): boolean => rows.filter(test).length * 2 >= rows.length;
  const [lengths, numbered] = [most(hasLength), most(isNumbered)];
  const mentions = new Map<string, number>();
  for (const { cells } of rows)
    for (const id of cells.slice(0, 2)) mentions.set(id, (mentions.get(id) ?? 0) + 1);
  return rows.findIndex((row, index) => {
    const { cells } = row;
    if (cells.length < 2) return false;
    const [first, second] = cells.map(Number);
    const announcesRest = cells.length === 2 && second === rows.length - index - 1;
    if (announcesRest && isNumbered(row) && (lengths || first === distinctEnds(rows.slice(index + 1))))
      return false;
    if (cells.slice(0, 2).some((id) => (mentions.get(id) ?? 0) > 1)) return true;
    if (numbered && !isNumbered(row)) return false;
    return lengths ? hasLength(row) : cells.length === 2;
  });
}

function distinctEnds(rows: readonly CsvRow[]): number {
  return new Set(rows.flatMap(({ cells }) => cells.slice(0, 2))).size;
}

/** NetworkX's `write_edgelist` adds `{'length': 12.5}`. */
function pythonItems(text: string): [string, string][] {
  const items = text.matchAll(/['"]([^'"]{1,100})['"]: *(?:np\.\w+\()?['"]?([^,'")}]*)/g);
  return [...items].map(([, key = '', value = '']) => [key, value]);
}

/** A node that the count includes but no link mentions is kept, if the numbering shows which it is. */
function countedNodes(links: readonly GraphLink[], count: number, { path, note }: Source): GraphNode[] {
  const nodes = mentionedNodes(links);
  if (nodes.length === count) return nodes;
  const mentioned = new Set(nodes.map(({ id }) => id));
  const first = mentioned.has('0') ? 0 : 1;
  const ids = Array.from({ length: Math.min(count, MAX_NODES) }, (_, index) => String(first + index));
  const unlinked = ids.filter((id) => !mentioned.has(id));
  if (nodes.length + unlinked.length === count)
    return [...nodes, ...unlinked.map((id) => ({ id, place: path }))];
  note(`the file announces ${count} nodes, but its links join ${nodes.length}. Check that it is complete.`);
  return nodes;
}
