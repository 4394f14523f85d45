/** Net2Plan's .n2p files: one-way links and demands, in one or more layers. */
import { countedCases } from '../import/counted.js';
import { Fields } from '../import/fields.js';
import type { Ends, Graph, GraphLink, GraphNode, Source } from '../import/graph.js';
import { showValue } from '../input/schema-words.js';
import { elementsAt, type XmlElement } from '../input/xml-tree.js';
import { DELAY_MS_PER_KM } from '../network.js';

export function isNet2Plan(root: XmlElement): boolean {
  return root.name === 'network' && elementsAt(root, 'layer').length > 0;
}

export function readNet2Plan(root: XmlElement, { note }: Source): Graph {
  const layers = elementsAt(root, 'layer');
  const layer = layers.find(({ attributes }) => attributes.isDefaultLayer === 'true') ?? layers[0] ?? root;
  if (layers.length > 1) {
    const name = showValue(layer.attributes.name || layer.attributes.id);
    note(
      `of ${layers.length} layers, only the default one, ${name}, is read. For another, move isDefaultLayer="true".`,
    );
  }
  const nodes = elementsAt(root, 'node').map(fieldsOf);
  const links = elementsAt(layer, 'link').map(fieldsOf);
  const down = [...nodes, ...links].filter((entry) => entry.text('isup') === 'false');
  if (down.length > 0) {
    const ids = down.map((entry) => `id ${entry.text('id')}`);
    note(
      `isUp="false" is ignored on ${countedCases(ids, 'element')}. Use a scenario's faults to take them down.`,
    );
  }
  return {
    nodes: nodes.map(readNode),
    links: links.map(readLink),
    demands: elementsAt(layer, 'demand')
      .map(fieldsOf)
      .map((demand) => ({
        ...endsOf(demand, 'ingressnodeid', 'egressnodeid'),
        weight: demand.number('offeredtraffic') ?? demand.missing('offeredTraffic'),
      })),
  };
}

function readNode(node: Fields): GraphNode {
  const [x, y] = [node.number('xcoord'), node.number('ycoord')];
  return {
    id: node.requiredText('id'),
    name: node.text('name'),
    position: x === undefined || y === undefined ? undefined : { x, y, degrees: 'unstated' },
    place: node.place,
  };
}

function readLink(link: Fields): GraphLink {
  const km = link.number('lengthinkm');
  const kmPerSecond = link.number('propagationspeedinkmpersecond') ?? 0;
  const hasOwnSpeed = kmPerSecond > 0 && kmPerSecond !== 1000 / DELAY_MS_PER_KM;
  return {
    ...endsOf(link, 'originnodeid', 'destinationnodeid'),
    direction: 'one-way',
    length: km === undefined ? undefined : { km, basis: 'unit' },
    delayMs: km !== undefined && hasOwnSpeed ? (1000 * km) / kmPerSecond : undefined,
  };
}

function endsOf(entry: Fields, from: string, to: string): Ends {
  return { from: entry.requiredText(from), to: entry.requiredText(to), place: entry.place };
}

function fieldsOf({ attributes, place }: XmlElement): Fields {
  return new Fields(Object.entries(attributes), place);
}
