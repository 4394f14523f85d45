/** How a file's lengths compare with the great circles between its positions. Each checks the other. */
import { greatCircleKm } from '../great-circle.js';
import type { NetworkNode, NodeIndex } from '../network.js';
import type { GraphLink } from './graph.js';

export interface JoinedLink extends GraphLink {
  readonly a: NodeIndex;
  readonly b: NodeIndex;
}

export interface LengthFit {
  readonly links: number;
  /** The median of length over great circle. */
  readonly ratio: number;
  /** The mean distance of the ratios from that median, on a logarithmic scale. */
  readonly spread: number;
  /** Whether the lengths are those of fibre between these places, in km or in metres. */
  readonly isGeographic: boolean;
  readonly isInMetres: boolean;
}

/** Fibre takes detours, and published lengths are rounded. */
const PLAUSIBLE_RATIO = { least: 0.85, most: 4 } as const;
const MAX_SPREAD = 0.3;

export function lengthFit(
  nodes: readonly NetworkNode[],
  links: readonly JoinedLink[],
): LengthFit | undefined {
  const ratios: number[] = [];
  for (const { a, b, length } of links) {
    if (length === undefined || length.km === 0 || length.basis === 'weight') continue;
    const straightKm = greatCircleKm(nodes[a] as NetworkNode, nodes[b] as NetworkNode);
    if (straightKm) ratios.push(length.km / straightKm);
  }
  const ratio = median(ratios);
  if (ratio === undefined) return undefined;
  const spread = ratios.reduce((sum, each) => sum + Math.abs(Math.log(each / ratio)), 0) / ratios.length;
  const [isInKm, isInMetres] = [isPlausible(ratio), isPlausible(ratio / 1000)];
  const isGeographic = (isInKm || isInMetres) && spread <= MAX_SPREAD;
  return { links: ratios.length, ratio, spread, isGeographic, isInMetres };
}

export function isPlausible(ratio: number): boolean {
  return ratio >= PLAUSIBLE_RATIO.least && ratio <= PLAUSIBLE_RATIO.most;
}

export function median(numbers: readonly number[]): number | undefined {
  return Float64Array.from(numbers).sort()[numbers.length >> 1];
}
