/** The keys under which tools and people put names, positions, lengths and capacities. */
import { listWords, showValue } from '../input/schema-words.js';
import { type Fields, foldKey, toNumber } from './fields.js';
import {
  type GraphNode,
  type Length,
  type LinkFacts,
  type Position,
  refusalAt,
  type Source,
} from './graph.js';

const KM_PER_UNIT: readonly (readonly [RegExp, number])[] = [
  [/^(kms?|kilomet(er|re)s?)$/, 1],
  [/^(m|met(er|re)s?)$/, 0.001],
  [/^(mi|miles?)$/, 1.609344],
  [/^(ft|feet)$/, 0.0003048],
];
const LENGTH_KEY = /^(?:link|edge|span|cable|route|fib(?:er|re))?(?:length|distance|len|dist)(?:in)?(.*)$/;
const UNIT_KEYS = ['lengthunits', 'lengthunit', 'distanceunits', 'distanceunit'];
const DELAY_KEYS = ['delayms', 'latencyms', 'delayinms'];
const CHANNEL_KEYS = ['channels', 'wavelengths', 'slots'];
const FIBRE_KEYS = ['fibres', 'fibers'];
const NUMBER_KEYS = new Set(['weight', ...DELAY_KEYS, ...CHANNEL_KEYS, ...FIBRE_KEYS]);

export function describedNode(id: string, fields: Fields): GraphNode {
  const name = fields.text('label', 'name', 'city');
  return { id, name, position: positionIn(fields), place: fields.place };
}

function positionIn(fields: Fields): Position | undefined {
  const [lon, lat] = [fields.number('longitude', 'lon', 'long', 'lng'), fields.number('latitude', 'lat')];
  if (lon !== undefined && lat !== undefined) return { x: lon, y: lat, degrees: 'stated' };
  const pos = fields.value('pos');
  const pair = Array.isArray(pos) ? pos : [fields.value('x'), fields.value('y')];
  const [x, y] = pair.map((value) => toNumber(value, 'a coordinate', fields.place));
  return x === undefined || y === undefined ? undefined : { x, y, degrees: 'unstated' };
}

/** Whether `linkFacts` reads a number under this folded key. */
export function isLinkNumber(key: string): boolean {
  return NUMBER_KEYS.has(key) || unitOfLengthKey(key) !== undefined;
}

/** `graph` may state the unit for all its links. */
export function linkFacts(link: Fields, graph?: Fields): LinkFacts {
  return {
    length: lengthIn(link, graph),
    delayMs: link.number(...DELAY_KEYS),
    channels: link.number(...CHANNEL_KEYS),
    fibres: link.number(...FIBRE_KEYS),
  };
}

function lengthIn(link: Fields, graph?: Fields): Length | undefined {
  let bare: number | undefined;
  for (const key of link.keys()) {
    const unit = unitOfLengthKey(key);
    const number = unit === undefined ? undefined : link.number(key);
    if (number === undefined) continue;
    if (typeof unit === 'number') return { km: number * unit, basis: 'unit' };
    bare ??= number;
  }
  if (bare === undefined) {
    const weight = link.number('weight');
    return weight === undefined ? undefined : { km: weight, basis: 'weight' };
  }
  const unit = link.text(...UNIT_KEYS) ?? graph?.text(...UNIT_KEYS);
  // A plain `unit` may be that of a capacity.
  const loose = link.text('unit', 'units') ?? graph?.text('unit', 'units');
  const factor = kmPer(foldKey(unit ?? loose ?? ''));
  if (factor !== undefined) return { km: bare * factor, basis: 'unit' };
  if (unit === undefined) return { km: bare, basis: 'bare' };
  throw refusalAt(link.place, `${showValue(unit)} is no known unit of length. Use km, m, mi or ft.`);
}

/** In km, or `bare` where the key names a length but no unit. */
function unitOfLengthKey(key: string): number | 'bare' | undefined {
  const unit = LENGTH_KEY.exec(key)?.[1];
  // Alone, `m` could be anything.
  return unit === '' ? 'bare' : key === 'm' ? undefined : kmPer(unit ?? key);
}

function kmPer(unit: string): number | undefined {
  return KM_PER_UNIT.find(([pattern]) => pattern.test(unit))?.[1];
}

/** A length or delay that goes unread would be replaced by another, plausible one. */
export function noteUnreadKeys(links: readonly Fields[], { note }: Source): void {
  const keys = new Set<string>();
  for (const link of links) for (const key of link.keys()) keys.add(key);
  if ([...keys].some((key) => unitOfLengthKey(key) !== undefined || DELAY_KEYS.includes(key))) return;
  const unread = [...keys].filter((key) => /length|dist|delay|latency|km$/.test(key)).slice(0, 5);
  if (unread.length === 0) return;
  note(
    `the links' ${listWords(unread.map(showValue), 'and')} is not read, as its unit is unknown. Name it length_km, length_m, length_mi or delay_ms.`,
  );
}
