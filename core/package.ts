import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// Asked for by name, so that it is found from `dist` and, in tests, from the source alike.
const require = createRequire(import.meta.url);
const MANIFEST = require.resolve('andante/package.json');

export const VERSION: string = require(MANIFEST).version;

/** Something that the build has put into `dist`. */
export function builtPath(name: string): string {
  return join(dirname(MANIFEST), 'dist', name);
}
