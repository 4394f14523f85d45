import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadTopology } from '../../dist/topologies/load.js';

const NODES = 5000;
const MEGABYTES = [2.5, 10];

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
const nodes = (line) => lines(NODES, line);
/** Round the nodes again and again. Past 45,000 pairs the links are parallel, to stay within the limit. */
const ends = (index) => [index % NODES, ((index % NODES) + 1 + (Math.floor(index / NODES) % 9)) % NODES];
const links = (count, line) => lines(count, (index) => line(...ends(index), index));
const list = (text) => `[${text.replaceAll('\n', ',\n')}]`;

/** Each writes a file with about this many entries. */
const FORMATS = {
  'SNDlib native': (n) =>
    `NODES (\n${nodes((id) => `N${id} ( ${id / 100} 50.5 )`)}\n)\nLINKS (\n${links(n, (a, b, id) => `L${id} ( N${a} N${b} ) 0 0 0 0 ( 40 1 )`)}\n)`,
  'SNDlib XML': (n) =>
    `<network><networkStructure><nodes>${nodes((id) => `<node id="${id}"/>`)}</nodes><links>${links(n, (a, b) => `<link><source>${a}</source><target>${b}</target></link>`)}</links></networkStructure></network>`,
  GML: (n) =>
    `graph [ ${nodes((id) => `node [ id ${id} ]`)} ${links(n, (a, b) => `edge [ source ${a} target ${b} dist 80.5 ]`)} ]`,
  GraphML: (n) =>
    `<graphml><key id="d" attr.name="km"/><graph>${nodes((id) => `<node id="${id}"/>`)}${links(n, (a, b) => `<edge source="${a}" target="${b}"><data key="d">80.5</data></edge>`)}</graph></graphml>`,
  'node-link JSON': (n) =>
    `{"nodes": ${list(nodes((id) => `{"id": ${id}}`))}, "edges": ${list(links(n, (a, b) => `{"source": ${a}, "target": ${b}, "dist": 80.5}`))}}`,
  GNPy: (n) =>
    `{"elements": ${list(`${nodes((id) => `{"uid": "${id}", "type": "Roadm"}`)}\n${lines(n, (id) => `{"uid": "f${id}", "type": "Fiber", "params": {"length": 80.5}}`)}`)}, "connections": ${list(links(n, (a, b, id) => `{"from_node": "${a}", "to_node": "f${id}"}, {"from_node": "f${id}", "to_node": "${b}"}`))}}`,
  Net2Plan: (n) =>
    `<network>${nodes((id) => `<node id="${id}"/>`)}<layer>${links(n, (a, b) => `<link originNodeId="${a}" destinationNodeId="${b}" lengthInKm="80.5"/>`)}</layer></network>`,
  'Flex Net Sim': (n) =>
    `{"nodes": ${list(nodes((id) => `{"id": ${id}}`))}, "links": ${list(links(n, (a, b) => `{"src": ${a}, "dst": ${b}, "length": 80.5, "slots": 320}`))}}`,
  'edge list': (n) => links(n, (a, b) => `${a} ${b} 80.5`),
  'CSV links': (n) => `from,to,km\n${links(n, (a, b) => `${a},${b},80.5`)}`,
  'CSV matrix': (n) => {
    const size = Math.round(Math.sqrt(n));
    const row = (a) => Array.from({ length: size }, (_, b) => (Math.abs(a - b) === 1 ? 80.5 : 0)).join(',');
    return lines(size, row);
  },
};

/** Four times the bytes should take about four times as long. */
export function readers() {
  const folder = mkdtempSync(join(tmpdir(), 'lambdabed-bench-'));
  try {
    const times = (write) =>
      MEGABYTES.map((size) => [`${size} MB, ms`, timeReading(folder, write, size * 1e6)]);
    return Object.fromEntries(
      Object.entries(FORMATS).map(([name, write]) => [name, Object.fromEntries(times(write))]),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function timeReading(folder, write, bytes) {
  const [small, large] = [write(10_000).length, write(20_000).length];
  const path = join(folder, 'network');
  writeFileSync(path, write(Math.ceil(10_000 * (1 + (bytes - small) / (large - small)))));
  const startMs = performance.now();
  loadTopology(path);
  return Math.round(performance.now() - startMs);
}
