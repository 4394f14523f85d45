import { existsSync } from 'node:fs';
import { isAbsolute, join, parse } from 'node:path';
import { BUILT_IN_NAMES, builtInPath } from './built-in.js';
import { unreachablePair } from './connectivity.js';
import { TopologySchema } from './format.js';
import { GENERATORS, generateTopology, isGeneratorSpec } from './generators.js';
import { type Document, joinPlace, parseDocument, plainDocument } from './input/document.js';
import { InputError } from './input/input-error.js';
import { didYouMean, nearest } from './input/nearest.js';
import { listWords, showValue } from './input/schema-words.js';
import { readTextFile } from './input/text-file.js';
import { validate } from './input/validate.js';
import { nodeId } from './network.js';
import { type NormalTopology, normalise, type Warn } from './normalise.js';
import { buildNetwork, describeNetwork } from './resolve.js';

export interface LoadOptions {
  /** The folder that a relative path starts from. Default: the working directory. */
  readonly baseDir?: string;
  readonly warn?: Warn;
}

/** Loads a built-in, a generator's spec, a file or an inline topology, and checks and completes it. */
export function loadTopology(source: string | Document, options: LoadOptions = {}): NormalTopology {
  const { baseDir = '.', warn = () => {} } = options;
  if (typeof source === 'string') return loadNamed(source, baseDir, warn);
  if (typeof source.value !== 'string') return check(source, 'inline', warn);
  try {
    return loadNamed(source.value, baseDir, warn);
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.code, joinPlace(source.locate([]), error.message))
      : error;
  }
}

/** Whether a source is a built-in or a generator's spec, and so needs no file of the user's. */
export function isNamedTopology(source: string): boolean {
  return builtInPath(source) !== undefined || isGeneratorSpec(source);
}

function loadNamed(source: string, baseDir: string, warn: Warn): NormalTopology {
  const generated = generateTopology(source);
  if (generated !== undefined) return check(plainDocument(generated, source), source, warn);
  const path = builtInPath(source) ?? (isAbsolute(source) ? source : join(baseDir, source));
  const looksLikePath = /[./\\]/.test(source);
  if (source === '' || !(looksLikePath || existsSync(path))) throw unknownTopology(source);
  return check(readTopologyFile(path), parse(path).name, warn);
}

/** A file's content in the topology format, not yet checked. */
function readTopologyFile(path: string): Document {
  return parseDocument(readTextFile(path), path);
}

function check(document: Document, defaultName: string, warn: Warn): NormalTopology {
  const given = validate(TopologySchema, document);
  const topology = normalise({ ...given, name: given.name ?? defaultName }, document, warn);
  const network = buildNetwork(topology, {}, document);
  const pair = unreachablePair(network)?.map((node) => nodeId(network, node));
  if (pair !== undefined) {
    const message = `the network is disconnected: no route leads from ${pair.join(' to ')}, so such requests will fail.`;
    warn(joinPlace(document.locate(['links']), message));
  }
  return network.routes.length === 0 ? topology : { ...topology, routes: describeNetwork(network).routes };
}

function unknownTopology(source: string): InputError {
  const patterns = GENERATORS.map(({ pattern }) => pattern);
  const [, word = source, size] = /^([a-z]+)[\s:_-]*(\d[\dx]*)$/i.exec(source) ?? [];
  const kind = nearest(
    word,
    patterns.map((pattern) => pattern.replace(/:.*/, '')),
  );
  const meant =
    size === undefined || kind === undefined ? BUILT_IN_NAMES : [...BUILT_IN_NAMES, `${kind}:${size}`];
  const choices = `Use a file, a built-in (${BUILT_IN_NAMES.join(', ')}), or ${listWords(patterns, 'or')}.`;
  const sentences = [
    `there is no topology or file called ${showValue(source)}.`,
    didYouMean(source, meant),
    choices,
  ];
  return new InputError('unknown-topology', sentences.filter((sentence) => sentence !== undefined).join(' '));
}
