/** GML as the Topology Zoo, TopoHub and NetworkX write it. */
import { describedNode, linkFacts, noteUnreadKeys } from '../import/attributes.js';
import { Fields } from '../import/fields.js';
import { type Graph, type GraphNode, refusalAt, type Source } from '../import/graph.js';
import { type GmlList, parseGml } from './gml-tree.js';

export function isGml(text: string): boolean {
  return /^[ \t]*(Creator "[^"\n]*"[ \t]*)?graph\s*\[/im.test(text);
}

export function readGml(source: Source): Graph {
  const [root, second] = listsIn(parseGml(source), 'graph');
  if (root === undefined)
    throw refusalAt(source.path, 'this GML has no graph [ … ]. Check what stands before it.');
  if (second !== undefined) throw refusalAt(second.place, 'a second graph starts here. Keep one in a file.');
  const graph = fieldsOf(root);
  const direction = graph.text('directed') === '1' ? 'one-way' : 'two-way';
  const nodes = listsIn(root, 'node')
    .map(fieldsOf)
    .map((node) => describedNode(node.requiredText('id'), node));
  const edges = listsIn(root, 'edge').map(fieldsOf);
  noteUnreadKeys(edges, source);
  const labels = labelsAsIds(nodes);
  const idOf = (id: string): string => labels?.get(id) ?? id;
  return {
    nodes: nodes.map((node) => ({ ...node, id: idOf(node.id) })),
    links: edges.map((edge) => {
      const [from, to] = ['source', 'target'].map((key) => {
        const id = edge.requiredText(key);
        if (labels?.has(id) === false)
          throw refusalAt(edge.place, `no node has the id ${id}. Correct the ${key}.`);
        return idOf(id);
      }) as [string, string];
      return { from, to, direction, ...linkFacts(edge, graph), place: edge.place };
    }),
  };
}

/** NetworkX numbers nodes from 0 and labels them with their keys. Node "1" must be the one that its author calls so. */
function labelsAsIds(nodes: readonly GraphNode[]): ReadonlyMap<string, string> | undefined {
  const labels = new Map(nodes.map(({ id, name = id }) => [id, name]));
  const areDistinct = new Set(labels.values()).size === nodes.length;
  return areDistinct && [...labels].some(([id, label]) => label !== id && labels.has(label))
    ? labels
    : undefined;
}

function listsIn({ entries }: GmlList, wanted: string): GmlList[] {
  return entries.flatMap(([key, value]) => (key === wanted && typeof value !== 'string' ? [value] : []));
}

function fieldsOf({ entries, place }: GmlList): Fields {
  // NetworkX writes a pair by repeating its key.
  const pos = entries.flatMap(([key, value]) => (key === 'pos' ? [value] : []));
  return new Fields(pos.length === 2 ? [...entries, ['pos', pos]] : entries, place);
}
