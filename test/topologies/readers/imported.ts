import { loadTopology } from '../../../topologies/load.js';
import type { NormalTopology } from '../../../topologies/normalise.js';
import { scratchFile } from '../../support/cli.js';
import { refusal } from '../refusal.js';

export interface Imported {
  readonly topology: NormalTopology;
  /** Such as `A-B 12 ×2`, with `>` for a one-way link. */
  readonly links: string[];
  /** One on each line. */
  readonly warnings: string;
}

/** Loads this content from a file called `net`, whose name gives no format away. */
export function imported(content: string | object): Imported {
  const path = scratchFile('net', content);
  const warnings: string[] = [];
  const topology = loadTopology(path, { warn: (message) => warnings.push(message.replaceAll(path, 'net')) });
  const links = topology.links.map(
    ({ a, b, km, fibres, oneWay }) => `${a}${oneWay ? '>' : '-'}${b} ${km}${fibres ? ` ×${fibres}` : ''}`,
  );
  return { topology, links, warnings: warnings.join('\n') };
}

export function refused(content: string | object): string {
  return refusal(() => imported(content));
}
