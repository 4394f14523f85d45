/** Flex Net Sim's networks: one-way links with `src`, `dst`, `length` and `slots`. */
import { describedNode, linkFacts, noteUnreadKeys } from '../import/attributes.js';
import { Fields } from '../import/fields.js';
import type { Graph, Source } from '../import/graph.js';
import { type Document, isContainer } from '../input/document.js';
import { entriesAt, startsWithField } from './json-entries.js';

export function isFlexNetSim(document: Document): boolean {
  return startsWithField(document, 'links', 'src') && startsWithField(document, 'nodes', 'id');
}

export function readFlexNetSim(document: Document, source: Source): Graph {
  const given = entriesAt(document, 'links');
  noteUnreadKeys(given, source);
  const isDivided = (link: Fields): boolean =>
    isContainer(link.value('slots')) ||
    (link.number('numberofcores') ?? 1) * (link.number('numberofmodes') ?? 1) > 1;
  if (given.some(isDivided)) {
    source.note(
      'links have several bands, cores or modes. Only the slots of the C band, or else the first, become channels. Set network.channels for another number.',
    );
  }
  return {
    nodes: entriesAt(document, 'nodes').map((node) => describedNode(node.requiredText('id'), node)),
    links: given.map(withPlainSlots).map((link) => ({
      from: link.requiredText('src'),
      to: link.requiredText('dst'),
      direction: 'one-way',
      ...linkFacts(link),
      place: link.place,
    })),
  };
}

function withPlainSlots(link: Fields): Fields {
  let slots = link.value('slots');
  if (!isContainer(slots)) return link;
  while (isContainer(slots)) slots = slots.C ?? Object.values(slots)[0];
  const entries = [...link.keys()].map((key) => [key, key === 'slots' ? slots : link.value(key)] as const);
  return new Fields(entries, link.place);
}
