import { writeSync } from 'node:fs';
import { Socket } from 'node:net';

const STDOUT = 1;

/** Standard output took only a part of what a command printed. */
export class OutputError extends Error {
  override readonly name: string = 'OutputError';

  constructor(cause: Error) {
    super(
      `stdout: cannot write there (${cause.message}), so the output is incomplete. ` +
        'Make room, or send it to another place, and run the command again.',
    );
  }
}

/** Writes all of the text, or throws. A pipe or a terminal reports a failure later, as an event of `process.stdout`. */
export function writeOut(text: string): void {
  if (process.stdout instanceof Socket) {
    process.stdout.write(text);
    return;
  }
  // To a file, `process.stdout` makes one system call, and drops whatever a filling disk did not take.
  const bytes = Buffer.from(text);
  try {
    for (let written = 0; written < bytes.length; ) written += writeSync(STDOUT, bytes, written);
  } catch (error) {
    throw new OutputError(error as Error);
  }
}
