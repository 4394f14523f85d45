/** Installs and builds a checkout. It runs before anything is installed, so it is JavaScript with no dependencies. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

// Flags beat the settings that an outer `npm install --global`, `--omit=dev` or `npm pack --dry-run` hands down.
const INSTALL = ['install', '--no-save', '--ignore-scripts', '--include=dev', '--no-audit', '--no-fund'];
const HERE = ['--prefix=.', '--global=false', '--location=project', '--dry-run=false'];

undoGlobalLink();
if (!isInstalled()) await npm(...INSTALL, ...HERE);
await npm('run', '--silent', 'build', ...HERE);

/**
 * `npm install --global GIT_URL` links the package's place to its temporary clone, and would unpack into that
 * (npm/cli#8440). It would write dependencies there even before this runs, but for `bundleDependencies`.
 */
function undoGlobalLink() {
  const { _PACOTE_NO_PREPARE_: preparingClone, npm_config_global_prefix: prefix } = process.env;
  if (!preparingClone || !prefix) return;
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'lambdabed');
  if (!existsSync(place) || realpathSync(place) !== realpathSync('.')) return;
  unlinkSync(place);
  mkdirSync(place);
}

/** npm lists what it has installed in a lockfile of its own. Optional packages are mostly for other platforms. */
function isInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

function packagesIn(lockfile) {
  return existsSync(lockfile) ? JSON.parse(readFileSync(lockfile, 'utf8')).packages : {};
}

/** Runs the npm that started us, with its output on stderr, since stdout is for results. */
async function npm(...args) {
  const child = spawn(process.execPath, [process.env.npm_execpath, ...args], { stdio: ['ignore', 2, 2] });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => child.kill(signal));
  const [code] = await once(child, 'exit');
  if (code !== 0 || child.killed) process.exit(code || 1);
}
