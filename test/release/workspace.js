import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const FIXTURES = fileURLToPath(new URL('fixtures', import.meta.url));

/** Stands in the fixtures for the folder of the plug-ins, which results name by their absolute paths. */
export const WORKSPACE = '<workspace>';

/** Makes a folder a user's: it gets the plug-ins, with a built checkout installed beside them. */
export function furnish(folder, checkout) {
  cpSync(join(FIXTURES, 'plug-ins'), folder, { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(checkout, join(folder, 'node_modules/lambdabed'));
  return folder;
}
