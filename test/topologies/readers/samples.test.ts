/** Real files, which are not ours to ship. They are read if they lie beside the repository. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { requires } from '../../support/requires.js';
import { imported, refused } from './imported.js';

interface Sample {
  readonly file: string;
  readonly nodes: number;
  readonly adjacencies: number;
  readonly parallel: number;
  readonly connected: boolean;
  readonly totalKm: number | null;
}

const FOLDER = fileURLToPath(new URL('../../../../shared/data/samples', import.meta.url));
const MANIFEST = join(FOLDER, 'manifest.json');
const hasSamples = requires('The tests on real topology files', () =>
  existsSync(MANIFEST) ? undefined : `they need ${MANIFEST}`,
);

test.runIf(hasSamples)('every sample gives what its manifest says', () => {
  const samples: Sample[] = JSON.parse(readFileSync(MANIFEST, 'utf8'));
  for (const { file, nodes, adjacencies, parallel, connected, totalKm } of samples) {
    const content = readFileSync(join(FOLDER, file));
    if (nodes === 0) {
      expect(refused(content), file).toContain('holds no network');
      continue;
    }
    const { topology, warnings } = imported(content);
    const fibres = topology.links.reduce((sum, link) => sum + (link.fibres ?? 1), 0);
    const found = [topology.nodes.length, topology.links.length, fibres, !warnings.includes('disconnected')];
    expect(found, file).toEqual([nodes, adjacencies, adjacencies + parallel, connected]);
    const km = topology.links.reduce((sum, link) => sum + (link.km ?? 0) * (link.fibres ?? 1), 0);
    if (totalKm !== null) expect(km, file).toBeCloseTo(totalKm, 1);
  }
});
