/** Tells the formats apart by content. A file's name plays no part. */
import { foldKey } from '../import/fields.js';
import { type Graph, refusalAt, type Source } from '../import/graph.js';
import type { CsvTable } from '../input/csv-table.js';
import { type Document, isContainer, parseDocument } from '../input/document.js';
import { InputError } from '../input/input-error.js';
import { parseXml } from '../input/xml-tree.js';
import { findLinkHeader, readCsvLinks } from './csv-links.js';
import { readEdgeList } from './edge-list.js';
import { isFlexNetSim, readFlexNetSim } from './flex-net-sim.js';
import { isGml, readGml } from './gml.js';
import { isGnpy, readGnpy } from './gnpy.js';
import { readGraphml } from './graphml.js';
import { findMatrix, readLinkMatrix } from './link-matrix.js';
import { isNet2Plan, readNet2Plan } from './net2plan.js';
import { isNodeLink, readNodeLink } from './node-link.js';
import { isSndlibNative, readSndlibNative } from './sndlib-native.js';
import { isSndlibXml, readSndlibXml } from './sndlib-xml.js';
import { COMMENT, dataRows, likeliestDelimiter, SPACES, withoutEmptyColumns } from './table-rows.js';

const FORMATS =
  'the topology format, SNDlib, GML, GraphML, node-link JSON, GNPy, Net2Plan, Flex Net Sim, an edge list or a matrix';
/** Another tool's reader would pass over these in silence. */
const OWN_KEYS = ['channels', 'fibres', 'switchMs', 'routes'];

/** Another tool's graph, or a document that is meant to be in the topology format. */
export type Content = { readonly graph: Graph } | { readonly own: Document };

export function readContent(source: Source): Content {
  return readStructured(source) ?? { graph: readTable(source) };
}

/** Nothing if the text can only be a table. */
export function readStructured(source: Source): Content | undefined {
  const { text } = source;
  if (/^\s*<[?!a-z]/i.test(text)) return { graph: readXml(source) };
  if (/^\s*[{[]\s*["{[\]}]/.test(text) || /^links:[ \t]*($|[[#&*])/m.test(text)) return readDocument(source);
  if (/^\s*```/.test(text))
    throw new InputError(
      'invalid-syntax',
      `${source.path}: this starts with a Markdown code fence. Remove it, and the closing one.`,
    );
  if (isSndlibNative(text)) return { graph: readSndlibNative(source) };
  if (isGml(text)) return { graph: readGml(source) };
  return looksLikeYaml(text) ? readDocument(source) : undefined;
}

function readXml(source: Source): Graph {
  const root = parseXml(source.text, source.path);
  if (root.name === 'graphml') return readGraphml(root, source);
  if (isSndlibXml(root)) return readSndlibXml(root);
  if (isNet2Plan(root)) return readNet2Plan(root, source);
  const fix = /^html$/i.test(root.name)
    ? 'It is a web page: download the raw file.'
    : 'Of XML, SNDlib networks, GraphML and Net2Plan files with layers are read.';
  throw new InputError('invalid-syntax', `${root.place}: this <${root.name}> holds no network. ${fix}`);
}

function readDocument(source: Source): Content {
  const own = parseDocument(source.text, source.path);
  const { value } = own;
  if (!isContainer(value) || OWN_KEYS.some((key) => key in value)) return { own };
  if (isGnpy(own)) return { graph: readGnpy(own, source) };
  if (isNodeLink(own)) return { graph: readNodeLink(own, source) };
  return isFlexNetSim(own) ? { graph: readFlexNetSim(own, source) } : { own };
}

/** Broken YAML too, whose own parser says best what is wrong. A title such as `Network: NSFNET` is outvoted. */
function looksLikeYaml(text: string): boolean {
  const lines = text.split('\n', 200).filter((line) => line.trim() !== '' && !COMMENT.test(line));
  const yaml = lines.filter((line) =>
    /^\s*(- +[^\s\d-]|---|```|[{[]|["']?[\w$]+["']?\s*:(\s|$|[[{]))/.test(line),
  );
  return lines.length === 0 || yaml.length * 2 > lines.length;
}

function readTable(source: Source): Graph {
  const header = findLinkHeader(source);
  if (header !== undefined) return readCsvLinks(header, source);
  const delimiter = likeliestDelimiter(source);
  const rows = dataRows(source, delimiter);
  // Tabs come from spreadsheets, where 1.050 may be over a thousand.
  const mark = delimiter === SPACES && source.text.includes('\t') ? '\t' : delimiter;
  const table: CsvTable = { path: source.path, delimiter: mark, header: { line: 0, cells: [] }, rows };
  const ofNodes = rows
    .slice(0, 10)
    .find(
      ({ cells }) =>
        cells.filter((cell) => /^(lat|latitude|long?|lng|longitude)$/.test(foldKey(cell))).length > 1,
    );
  if (ofNodes !== undefined)
    throw refusalAt(
      `${source.path}:${ofNodes.line}`,
      'this table lists nodes, and no links. Name the file that has the links.',
    );
  const tight = { ...table, rows: withoutEmptyColumns(rows) };
  // Half a matrix has an empty column of its own.
  const matrix = findMatrix(table) ?? findMatrix(tight);
  const graph = matrix === undefined ? readEdgeList(tight, source) : readLinkMatrix(matrix, source);
  if (graph !== undefined) return graph;
  throw new InputError('invalid-syntax', `${source.path}: this is in no known format. Use ${FORMATS}.`);
}
