import type { Document } from '../input/document.js';
import { type Network, nodeId } from '../network.js';
import { findNode } from '../node-lookup.js';
import { countedCases } from './counted.js';
import { type Graph, type GraphDemand, placeText, refusalAt, type Source } from './graph.js';

/** A file's demands as `{source, destination, weight}` entries on a network. Those of one pair add up. */
export function graphDemands(graph: Graph, network: Network, { path, note }: Source): Document {
  const names = new Map(graph.nodes?.map(({ id, name = id }) => [id, name]));
  const namesInNetwork = new Map(network.nodes.map(({ id, name = id }) => [id, name]));
  // Ids are a file's own numbering. On a network from elsewhere, only the names mean the same.
  const idOf = (id: string, { place }: GraphDemand): string => {
    const name = names.get(id) ?? id;
    return namesInNetwork.get(id) === name ? id : nodeId(network, findNode(network, name, place));
  };
  const pairs = new Map<string, GraphDemand>();
  const loops: string[] = [];
  for (const demand of graph.demands ?? []) {
    if (demand.weight < 0) throw refusalAt(demand.place, 'this demand is negative. Give it 0 or more.');
    const [from, to] = [idOf(demand.from, demand), idOf(demand.to, demand)];
    const pair = JSON.stringify([from, to]);
    const weight = (pairs.get(pair)?.weight ?? 0) + demand.weight;
    if (from !== to) pairs.set(pair, { from, to, weight, place: demand.place });
    else if (weight > 0) loops.push(`at ${from}`);
  }
  if (loops.length > 0) note(`left out ${countedCases(loops, 'demand')} from a node to itself.`);
  const demands = [...pairs.values()];
  if (demands.length === 0)
    throw refusalAt(path, 'this file has no demands. Name one that has, or a matrix in CSV.');
  return {
    value: demands.map(({ from, to, weight }) => ({ source: from, destination: to, weight })),
    locate: ([position]) => placeText(demands[Number(position)]?.place ?? path),
  };
}

export function isOneSided({ demands = [] }: Graph): boolean {
  const pairs = new Set(demands.map(({ from, to }) => JSON.stringify([from, to])));
  return !demands.some(({ from, to }) => from !== to && pairs.has(JSON.stringify([to, from])));
}
