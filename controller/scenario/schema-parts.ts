export const CLOSED = { additionalProperties: false } as const;

/** Past a few years of modelled time, a double no longer resolves a microsecond well. */
export const LONGEST_MS = 1e11;
