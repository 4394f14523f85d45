/** Machines are noisy, so the sides of a ratio take turns, and each figure is a median. */

export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Takes `{name: measure}`, and gives `{name: median}`. Each measure is told the round, counted from 1. */
export async function medians(measures) {
  const samples = Object.fromEntries(Object.keys(measures).map((name) => [name, []]));
  for (let round = 1; round <= ROUNDS; round++) {
    for (const [name, measure] of Object.entries(measures)) samples[name].push(await measure(round));
  }
  return Object.fromEntries(Object.entries(samples).map(([name, values]) => [name, median(values)]));
}

export const rounded = (value) => Number(value.toPrecision(3));

/** Two sides, and the first over the second. */
export function compared(sides) {
  const [first, second] = Object.values(sides);
  return {
    ...Object.fromEntries(Object.entries(sides).map(([name, value]) => [name, rounded(value)])),
    ratio: rounded(first / second),
  };
}
