import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { run } from '../../../controller/index.js';
import { importSpecifiers } from '../../../node/host/import-specifiers.js';
import { entrySha256, loadPlugIn } from '../../../node/host/plug-ins.js';
import { cli, scratchFolder } from '../../support/cli.js';

const POLICY = '(kit) => ({ policy: () => ({ choose: (psb) => kit[pick](psb.labelSet) }) })';
const FILES = {
  'plug/mine.mjs': `import { pick } from './near.mjs';\nexport default ${POLICY};`,
  'plug/near.mjs': "import './mine.mjs';\nexport { pick } from '../lib/far%20off.cjs';",
  'plug/mine.cjs': `const { pick } = require('../lib/far off.cjs');\nmodule.exports = ${POLICY};`,
  'lib/far off.cjs': "exports.pick = require('./pick');",
  'lib/pick.json': '"firstLabel"',
};
const SCENARIO = { topology: 'line:2', mode: 'simulate', traffic: { requests: 20 } };
const sha256 = (text) => createHash('sha256').update(text).digest('hex');

function tree(changed = {}) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries({ ...FILES, ...changed })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

test('imports are found in every spelling, and not in comments, strings or regular expressions', () => {
  const source = [
    "import a, { b as c } from 'one'; import \"two\"; export * as d from /* here */ 'three';",
    "// import 'no'",
    "/** @type {import('no')} */ const url = 'http://x', e = require('four');",
    "const quote = /['`/*]/, half = 1 / 2, f = import(`five`), third = 1 / 3;",
    // biome-ignore lint/suspicious/noTemplateCurlyInString: it is the source text of a template.
    "const text = `import 'no' ${{ g: require('six') }.g} from 'no'`, other = \"require('no')\";",
    "createRequire(import.meta.url)('seven'); Array.from('no');",
  ].join('\n');
  expect(importSpecifiers(source)).toEqual(['one', 'two', 'three', 'four', 'five', 'six', 'seven']);
});

test.each(['plug/mine.mjs', 'plug/mine.cjs'])(
  'the hash of %s follows its imports, and not its folder',
  (entry) => {
    const hash = (changed) => loadPlugIn(join(tree(changed), entry)).sha256;
    expect(hash({ 'plug/unused.mjs': '' })).toBe(hash());
    expect(hash({ 'lib/pick.json': '"lastLabel"' })).not.toBe(hash());
    expect(entrySha256(join(tree(), entry))).toBe(sha256(FILES[entry]));
  },
);

test('a plug-in that imports nothing local has the hash of its file', () => {
  const text = `import 'node:path';\n// import './near.mjs';\nconst pick = 'firstLabel';\nexport default ${POLICY};`;
  expect(loadPlugIn(join(tree({ 'plug/mine.mjs': text }), 'plug/mine.mjs')).sha256).toBe(sha256(text));
});

test('a file that the process has run already is hashed as it was then', () => {
  const folder = tree();
  loadPlugIn(join(folder, 'plug/mine.mjs'));
  writeFileSync(join(folder, 'lib/pick.json'), '"lastLabel"');
  expect(loadPlugIn(join(folder, 'plug/mine.cjs')).sha256).toBe(
    loadPlugIn(join(tree(), 'plug/mine.cjs')).sha256,
  );
});

test("a scenario with the entry's hash alone runs, and says that the imports went unchecked", async () => {
  const name = join(tree(), 'plug/mine.mjs');
  const warningsWith = async (hash) => {
    const warnings = [];
    await run({ ...SCENARIO, scheme: { name, sha256: hash } }, { warn: (text) => warnings.push(text) });
    return warnings.join();
  };
  expect(await warningsWith(sha256(FILES['plug/mine.mjs']))).toMatch(/imports could not be checked/);
  expect(await warningsWith(sha256('other'))).toMatch(/has changed since/);
  expect(await warningsWith(loadPlugIn(name).sha256)).not.toMatch(/mine\.mjs/);
});

test('node processes agree with the controller on the hash', async () => {
  const scheme = join(tree(), 'plug/mine.mjs');
  const { counts } = await run({ ...SCENARIO, mode: 'emulate', clock: 'stepped', scheme });
  expect(counts).toMatchObject({ offered: 20, failed: 0 });
});

test('a sweep takes no stored result once an imported file has changed', async () => {
  const folder = tree({ 's.json': JSON.stringify({ ...SCENARIO, sweep: { scheme: ['./plug/mine.mjs'] } }) });
  const sweep = () => cli('sweep', join(folder, 's.json'), '--out', join(folder, 'out'));
  expect((await sweep()).code).toBe(0);
  writeFileSync(join(folder, 'lib/pick.json'), '"lastLabel"');
  expect(await sweep()).toMatchObject({ code: 2, stderr: expect.stringMatching(/another experiment/) });
});

test.each([[[]], [['--swarm']]])(
  'compose %j gives a container all that the plug-in imports',
  async (flags) => {
    const { stdout } = await cli('compose', ...flags, '--scheme', join(tree(), 'plug/mine.mjs'));
    const { services, configs } = parse(stdout, { merge: true });
    const { scheme } = parse(services.controller.environment.LAMBDABED_SCENARIO);
    const node = Object.values(services).at(-1);
    const container = scratchFolder();
    for (const { source, target } of node.volumes ?? node.configs)
      cpSync(configs?.[source].file ?? source, join(container, target), { recursive: true });
    expect(loadPlugIn(join(container, scheme.name)).sha256).toBe(scheme.sha256);
  },
);

test('compose refuses an import that a container could not follow', async () => {
  const far = join(tree(), 'lib/far off.cjs');
  const importing = (specifier) => `const { pick } = require('${specifier}');\nmodule.exports = ${POLICY};`;
  const folder = tree({ 'plug/absolute.cjs': importing(far), 'plug/linked.cjs': importing('./link.cjs') });
  symlinkSync(far, join(folder, 'plug/link.cjs'));
  expect(await cli('compose', '--scheme', join(folder, 'plug/absolute.cjs'))).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/absolute\.cjs: .* by an absolute path.* by its relative path/),
  });
  expect((await cli('compose', '--swarm', '--scheme', join(folder, 'plug/linked.cjs'))).stderr).toMatch(
    /linked\.cjs: .* a symbolic link/,
  );
});
