import { type Document, isCollection, isScalar, isSeq, Scalar, visit } from 'yaml';

/** YAML 1.1, which Compose reads, refuses these characters or takes them for line breaks. */
const UNPORTABLE = /[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g;

/** Text that is plain in every YAML version and parser, in a flow collection too. */
const WORD = /^[A-Za-z][\w./-]*$/;
const BOOLEAN_OR_NULL = /^(y|n|yes|no|on|off|true|false|null)$/i;

/** Writes a document so that YAML 1.1 and 1.2 read it alike, with one line for each list of scalars or list item. */
export function portableYaml(document: Document): string {
  visit(document, (key, node) => {
    if (isScalar(node) && needsQuotes(node.value)) node.type ??= Scalar.QUOTE_DOUBLE;
    if (isCollection(node) && typeof key === 'number') node.flow = true;
    if (isSeq(node) && node.items.every(isScalar)) node.flow = true;
  });
  return document
    .toString({ lineWidth: 0, flowCollectionPadding: false, doubleQuotedAsJSON: true })
    .replace(UNPORTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function needsQuotes(value: unknown): boolean {
  return typeof value === 'string' && (!WORD.test(value) || BOOLEAN_OR_NULL.test(value));
}
