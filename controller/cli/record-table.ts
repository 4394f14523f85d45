import type { Lightpath } from '../experiment/lightpath-record.js';
import { formatTable } from './output.js';

/** One line for each request. */
export function formatRecords(lightpaths: readonly Lightpath[]): string {
  return formatTable([
    ['Id', 'Ends', 'Route', 'Labels', 'Setup ms', 'Propagation ms', 'State'],
    ...lightpaths.map((lightpath) => [
      lightpath.id,
      `${lightpath.source}→${lightpath.destination}`,
      lightpath.route.join('-'),
      lightpath.labels.map((label) => formatRange(label, lightpath.slots)).join(','),
      lightpath.setupMs?.toFixed(2) ?? '',
      lightpath.propagationMs?.toFixed(2) ?? '',
      formatState(lightpath),
    ]),
  ]);
}

function formatState({ state, blocking, blockedAt, reason }: Lightpath): string {
  if (state === 'blocked') return `blocked ${blocking} at ${blockedAt}`;
  return state === 'failed' ? `failed: ${reason}` : state;
}

function formatRange(label: number, slots = 1): string {
  return slots > 1 ? `${label}-${label + slots - 1}` : String(label);
}
