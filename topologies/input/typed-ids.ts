import { isPair, type Scalar } from 'yaml';

/** The keys that hold node ids or names, in topologies and scenarios alike. */
const ID_KEYS = ['id', 'name', 'a', 'b', 'node', 'source', 'destination', 'route', 'routes'];

const ODD_JSON_ID = new RegExp(
  String.raw`"(?:${ID_KEYS.join('|')})"\s*:\s*(?:\[(?:[^{}:"]|"(?:[^"\\]|\\.)*")*?)?(?:-0|-?\d+[.eE]|-?\d{16})`,
);

/** Whether a key such as `traffic.hotspot.source` holds ids. Under `nodeWeights`, `a` is a node and holds a number. */
export function holdsIds(dottedKey: string): boolean {
  const [key = '', parent] = dottedKey.split('.').reverse();
  return ID_KEYS.includes(key) && parent !== 'nodeWeights';
}

/** Whether JSON may hold an id that would not survive as a number. A false alarm only costs time. */
export function mayHoldOddIds(json: string): boolean {
  return ODD_JSON_ID.test(json);
}

/** Turns an id such as `007`, `1.10` or `1e3` back into its text: as a number it would name another node. */
export function keepTypedId(scalar: Scalar, ancestors: readonly unknown[]): void {
  const { value, source } = scalar;
  if (typeof value !== 'number' || source === undefined || source === String(value)) return;
  const [parent, key] = ['', '', ...ancestors.filter(isPair).map((pair) => String(pair.key))].slice(-2);
  if (holdsIds(`${parent}.${key}`)) scalar.value = source;
}
