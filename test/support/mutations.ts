/** Damage to valid input, for the properties that feed it to readers. */
import fc from 'fast-check';

/** FUZZ_RUNS and FUZZ_SEED make the properties search further. */
export const fuzzing = (numRuns) => ({
  numRuns: Number(process.env.FUZZ_RUNS ?? numRuns),
  seed: Number(process.env.FUZZ_SEED ?? 1),
});

const NUMBERS = [0, -1, 1, 2, 3, 0.5, 1e-9, 5e-324, 100, 4096, 2 ** 32, 2 ** 53, 1e308];
const WORDS = ['', ' ', 'A', 'b', 'C', '__proto__', 'constructor', 'toString', '\0', '\ud800', 'auto', 'pce'];
const MARKS = [...'[]{},:"\'\\#&*!|>%-?\n\t', '<<: ', '&a ', '*a', '!!set ', '---\n', '1e999', '.nan', '~'];

const oddValue = fc.oneof(
  fc.constantFrom(...NUMBERS),
  fc.constantFrom(...WORDS, null, true, false, [], {}, [[]], [null]),
  fc.jsonValue({ maxDepth: 2 }),
);

function pathsIn(value, path = []) {
  if (typeof value !== 'object' || value === null) return [path];
  return [path, ...Object.entries(value).flatMap(([key, child]) => pathsIn(child, [...path, key]))];
}

function changed(value, [key, ...rest], change) {
  if (key === undefined) return change(value);
  const entries = Object.entries(value)
    .map(([name, child]) => [name, name === key ? changed(child, rest, change) : child])
    .filter(([, child]) => child !== undefined);
  return Array.isArray(value) ? entries.map(([, child]) => child) : Object.fromEntries(entries);
}

const change = fc.oneof(
  oddValue.map((odd) => () => odd),
  fc.constantFrom(...NUMBERS).map((odd) => (old) => (typeof old === 'number' ? odd : old)),
  fc.constant(() => undefined),
  fc.tuple(fc.constantFrom(...WORDS), oddValue).map(
    ([key, odd]) =>
      (old) =>
        Array.isArray(old) ? [...old, ...old] : { ...old, [key]: odd },
  ),
);

/** The value with a part or two replaced, dropped or added. */
export const mutatedValue = (valid) =>
  fc.array(fc.tuple(fc.noBias(fc.nat()), change), { minLength: 1, maxLength: 2 }).map((edits) =>
    edits.reduce((value, [pick, edit]) => {
      const paths = pathsIn(value);
      return changed(value, paths[pick % paths.length], edit) ?? null;
    }, valid),
  );

const insertion = fc.oneof(fc.constantFrom(...MARKS), fc.uint8Array({ maxLength: 2 }));

/** The text's bytes, spliced in a few places. */
export const mutatedBytes = (text) =>
  fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(4), insertion), { minLength: 1, maxLength: 3 }).map((edits) =>
    edits.reduce((bytes, [pick, dropped, added]) => {
      const at = pick % (bytes.length + 1);
      return Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + dropped)]);
    }, Buffer.from(text)),
  );

export const randomBytes = fc.uint8Array({ maxLength: 200 }).map((bytes) => Buffer.from(bytes));
