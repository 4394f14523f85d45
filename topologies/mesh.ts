/** The two ends of a generated link. */
export type Pair = readonly [number, number];

const MEAN_DEGREE = 3.5;

/**
 * A planar backbone. Nodes fill a square row by row. Each row is a chain tied to the row above at both ends,
 * which makes the whole 2-connected; scattered rungs, then diagonals, bring it up to the mean degree.
 */
export function meshPairs(nodes: number): Pair[] {
  // Rounding up would leave the second row of mesh:5 short, and the end of the first hanging by one link.
  const width = Math.round(Math.sqrt(nodes));
  const frame: Pair[] = [];
  const rungs: Pair[] = [];
  const diagonals: Pair[] = [];
  for (let node = 0; node < nodes; node++) {
    const startsRow = node % width === 0;
    const endsRow = node % width === width - 1 || node === nodes - 1;
    const above = node - width;
    if (!startsRow) frame.push([node - 1, node]);
    if (above < 0) continue;
    (startsRow || endsRow ? frame : rungs).push([above, node]);
    // A node alone in the last row needs a second link.
    if (startsRow && endsRow) frame.push([above + 1, node]);
    if (!startsRow) diagonals.push(scatter(node) % 2 === 0 ? [above - 1, node] : [above, node - 1]);
  }
  const wanted = Math.round((nodes * MEAN_DEGREE) / 2);
  return [...frame, ...scattered(rungs), ...scattered(diagonals)]
    .slice(0, wanted)
    .sort(([a1, b1], [a2, b2]) => a1 - a2 || b1 - b2);
}

function scattered(pairs: readonly Pair[]): Pair[] {
  return pairs.toSorted(([, b1], [, b2]) => scatter(b1) - scatter(b2));
}

/** An integer hash in place of random numbers, so that a size always gives the same mesh. */
function scatter(node: number): number {
  const once = Math.imul(node, 0x9e3779b1);
  const twice = Math.imul(once ^ (once >>> 15), 0x85ebca6b);
  return (twice ^ (twice >>> 13)) >>> 0;
}
