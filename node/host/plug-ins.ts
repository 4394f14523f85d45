/** Loads users' schemes. A process keeps the first version of a file that it has seen. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { SchemeChoice } from '../../proto/commands.js';
import type { Scheme } from '../core/scheme.js';
import * as kit from '../schemes/kit.js';
import { schemeOfPlugIn } from '../schemes/plug-in.js';
import { schemeNamed } from '../schemes/registry.js';

export interface LoadedPlugIn {
  readonly scheme: Scheme;
  readonly sha256: string;
}

const loaded = new Map<string, LoadedPlugIn>();

/** No built-in has a slash or a dot in its name. */
export function namesFile(name: string): boolean {
  return /[/\\]|\.[cm]?[jt]s$/.test(name);
}

export function loadedPlugIn(path: string): LoadedPlugIn | undefined {
  return loaded.get(path);
}

/** Runs the module at an absolute path, and throws whatever that throws. */
export function loadPlugIn(path: string): LoadedPlugIn {
  const known = loaded.get(path);
  if (known !== undefined) return known;
  const sha256 = createHash('sha256').update(readFileSync(path)).digest('hex');
  const module = createRequire(path)(path) as { readonly default?: unknown } | undefined;
  const exported = module?.default ?? module;
  const plugIn = {
    scheme: schemeOfPlugIn(path, typeof exported === 'function' ? exported(kit) : exported),
    sha256,
  };
  loaded.set(path, plugIn);
  return plugIn;
}

/** For choices that have been checked already. */
export function findScheme({ name, sha256 }: SchemeChoice): Scheme {
  if (sha256 === undefined) return schemeNamed(name);
  const plugIn = loadPlugIn(name);
  if (plugIn.sha256 !== sha256)
    throw new Error('its file has changed since the scenario was read. Start again');
  return plugIn.scheme;
}
