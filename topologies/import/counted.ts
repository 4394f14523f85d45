/** Wording for warnings that stand for many cases at once. */
const MAX_EXAMPLES = 3;

/** `1 link` or `3 links` */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** `5 links (A–B, B–C, C–D, …)` */
export function countedCases(cases: readonly string[], noun: string): string {
  const shown = cases.length > MAX_EXAMPLES ? [...cases.slice(0, MAX_EXAMPLES), '…'] : cases;
  return `${counted(cases.length, noun)} (${shown.join(', ')})`;
}
