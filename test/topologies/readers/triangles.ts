/** One network in every format: Évora–B 120 km, B–C 130.5 km, Évora–C 170 km. */
const NAMES = ['Évora', 'B', 'C'];
const LINKS: [number, number, number][] = [
  [0, 1, 120],
  [0, 2, 170],
  [1, 2, 130.5],
];
const NAMED = LINKS.map(([a, b, km]) => [NAMES[a], NAMES[b], km]);
const BOTH_WAYS = [...NAMED, ...NAMED.map(([a, b, km]) => [b, a, km])];
const json = (value: object): string => JSON.stringify(value, null, 1);

export const TRIANGLE = ['Évora-B 120', 'Évora-C 170', 'B-C 130.5'];

export const TRIANGLES: Readonly<Record<string, string>> = {
  'sndlib.txt': `?SNDlib native format; type: network; version: 1.0
NODES (\n${NAMES.join('\n')}\n)
LINKS (\n${NAMED.map(([a, b, km], id) => `L${id} ( ${a} ${b} ) ${km}`).join('\n')}\n)\n`,
  'sndlib.xml': `<network><networkStructure>
<nodes>${NAMES.map((id) => `<node id="${id}"/>`).join('\n')}</nodes>
<links>${NAMED.map(([a, b, km]) => `<link><source>${a}</source><target>${b}</target><length>${km}</length></link>`).join('\n')}</links>
</networkStructure></network>\n`,
  'zoo.gml': `graph [\n${NAMES.map((id) => `node [ id "${id}" ]`).join('\n')}
${NAMED.map(([a, b, km]) => `edge [ source "${a}" target "${b}" dist ${km} ]`).join('\n')}\n]\n`,
  'zoo.graphml': `<graphml><key id="d0" for="edge" attr.name="length"/><graph edgedefault="undirected">
${NAMES.map((id) => `<node id="${id}"/>`).join('\n')}
${NAMED.map(([a, b, km]) => `<edge source="${a}" target="${b}"><data key="d0">${km}</data></edge>`).join('\n')}
</graph></graphml>\n`,
  'node-link.json': json({
    directed: false,
    nodes: NAMES.map((id) => ({ id })),
    edges: NAMED.map(([source, target, distance]) => ({ source, target, distance })),
  }),
  'gnpy.json': json({
    elements: [
      ...NAMES.map((uid) => ({ uid, type: 'Roadm' })),
      ...BOTH_WAYS.map(([a, b, length]) => ({
        uid: `${a}${b}`,
        type: 'Fiber',
        params: { length, length_units: 'km' },
      })),
    ],
    connections: BOTH_WAYS.flatMap(([a, b]) => [
      { from_node: a, to_node: `${a}${b}` },
      { from_node: `${a}${b}`, to_node: b },
    ]),
  }),
  'net2plan.n2p': `<network version="6">${NAMES.map((id) => `<node id="${id}"/>`).join('\n')}<layer id="9">
${BOTH_WAYS.map(([a, b, km]) => `<link originNodeId="${a}" destinationNodeId="${b}" lengthInKm="${km}"/>`).join('\n')}
</layer></network>\n`,
  'flex.json': json({
    nodes: NAMES.map((id) => ({ id })),
    links: BOTH_WAYS.map(([src, dst, length]) => ({ src, dst, length, slots: 320 })),
  }),
  'edges.txt': `${NAMED.map((link) => link.join(' ')).join('\n')}\n`,
  'links.csv': `From,To,Length\n${NAMED.join('\n')}\n`,
  'bare.csv': `${NAMED.join('\n')}\n`,
  'matrix.csv': ',Évora,B,C\nÉvora,0,120,170\nB,120,0,130.5\nC,170,130.5,0\n',
};
