import { createRequire } from 'node:module';
import { expect, test } from 'vitest';

// A global install from a git URL (see .ci/bootstrap.js) and the image of an installed package both rely on this.
test('every dependency is bundled', () => {
  const { dependencies, bundleDependencies } = createRequire(import.meta.url)('../../package.json');
  const unbundled = Object.keys(dependencies).filter(
    (name) => bundleDependencies !== true && !bundleDependencies.includes(name),
  );
  expect(unbundled, 'Add dependencies with `npm install --save-bundle`').toEqual([]);
});
