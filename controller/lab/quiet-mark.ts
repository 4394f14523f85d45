import type { Activity } from '../../proto/reports.js';

/**
 * The number of frames sent so far, if all have been handled and no peer has work in hand. Frames to a peer that is
 * down never will be, and a connection counts only while both of its ends have it.
 */
export function quietMark(activities: readonly (Activity | undefined)[]): number | undefined {
  let mark = 0;
  for (const [peer, activity] of activities.entries()) {
    if (activity?.busy) return undefined;
    for (const { neighbour, sent } of activity?.links ?? []) {
      const farEnd = activities[neighbour]?.links.find((link) => link.neighbour === peer);
      if (farEnd === undefined) continue;
      if (farEnd.received !== sent) return undefined;
      mark += sent;
    }
  }
  return mark;
}
