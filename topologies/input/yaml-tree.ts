import {
  type ErrorCode,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseDocument,
  visit,
  type YAMLError,
  type Document as YamlDocument,
} from 'yaml';
import { InputError } from './input-error.js';
import { keepTypedId } from './typed-ids.js';

/** Enough for an alias on every link, yet too few for aliases of aliases to fill the memory. */
const MAX_ALIASES = 100_000;

const ADVICE: Partial<Record<ErrorCode, string>> = {
  DUPLICATE_KEY: 'this key is given twice. Keep one of the two.',
  TAB_AS_INDENT: 'this line is indented with a tab. Indent with spaces.',
  MULTIPLE_DOCS: 'a second document starts here. Keep one document in a file.',
  NON_STRING_KEY: 'a key must be plain text. Check the brackets and colons here.',
  BLOCK_AS_IMPLICIT_KEY:
    'a value runs into another key. Line up the keys below it, or put quotes round text that holds ": ".',
};

/** What comes along when text is copied from a web page, and baffles the parser. */
const PASTED: readonly (readonly [RegExp, string])[] = [
  [/^\s*```/, 'this is a Markdown code fence. Remove it, and the closing one.'],
  [/^\s*\/[/*]/, 'comments start with #. Change this one, or remove it.'],
  [/\u00A0/, 'this line has a no-break space. Retype its spaces.'],
];

/** YAML or JSON text, parsed with the position of every value. */
export class YamlTree {
  private readonly lines = new LineCounter();
  private readonly tree: YamlDocument;

  constructor(
    private readonly text: string,
    private readonly origin: string,
  ) {
    this.tree = parseDocument(text, {
      lineCounter: this.lines,
      prettyErrors: false,
      logLevel: 'error',
      schema: 'core',
      resolveKnownTags: false,
      stringKeys: true,
      merge: true,
    });
  }

  toValue(): unknown {
    const [error] = this.tree.errors;
    if (error !== undefined) throw this.explain(error);
    const anchors = new Map<string, Node>();
    visit(this.tree, {
      Node: (_key, node, ancestors) => {
        if (isScalar(node)) keepTypedId(node, ancestors);
        if (node.anchor !== undefined) anchors.set(node.anchor, node);
        if (!isAlias(node)) return;
        const target = anchors.get(node.source);
        if (target !== undefined && !ancestors.includes(target)) return;
        const advice = `*${node.source} needs a complete &${node.source} above it. If it is text, put it in quotes.`;
        throw this.syntaxError(node.range?.[0] ?? 0, advice);
      },
    });
    try {
      return this.tree.toJS({ maxAliasCount: MAX_ALIASES });
    } catch (cause) {
      throw this.syntaxError(0, `${(cause as Error).message}. Write the aliased values out.`);
    }
  }

  /** The line of the value at a path, or of its nearest ancestor that exists. */
  lineOf(path: readonly (string | number)[]): number {
    let node: unknown = this.tree.contents;
    let offset = startOf(node) ?? 0;
    for (const step of path) {
      if (isMap(node)) {
        const pair = node.items.find(({ key }) => isScalar(key) && key.value === String(step));
        offset = startOf(pair?.key) ?? offset;
        node = pair?.value;
      } else {
        node = isSeq(node) ? node.items[Number(step)] : undefined;
        offset = startOf(node) ?? offset;
      }
    }
    return Math.max(1, this.lines.linePos(offset).line);
  }

  private explain({ code, message, pos }: YAMLError): InputError {
    const lineStart = this.text.slice(0, pos[0]).lastIndexOf('\n') + 1;
    const [line = ''] = this.text.slice(lineStart).split('\n', 1);
    const advice =
      PASTED.find(([pattern]) => pattern.test(line))?.[1] ??
      ADVICE[code] ??
      `this is not valid YAML or JSON (${message}). Check the indentation, brackets, commas and quotes around here.`;
    return this.syntaxError(pos[0], advice);
  }

  private syntaxError(offset: number, causeAndFix: string): InputError {
    const { line, col } = this.lines.linePos(offset);
    return new InputError('invalid-syntax', `${this.origin}:${line}:${col}: ${causeAndFix}`);
  }
}

function startOf(node: unknown): number | undefined {
  return isNode(node) ? node.range?.[0] : undefined;
}
