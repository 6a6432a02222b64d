import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../support/checkout.js';

/** Together they make an unclear write count as one that did nothing, so that it is simply sent again. */
const EDITS: [file: string, from: string, to: string][] = [
  ['linkedin/wire/write.js', "new LinkedInError('unclear'", "new LinkedInError('unavailable'"],
  ['activities/actions/message.js', 'landedLate: await findSent(attempt)', 'landedLate: null'],
];

/** A copy of the build in which the chaos run must find duplicates, if it can find anything. */
export function copyWithoutWriteRule(): string {
  const root = mkdtempSync(join(tmpdir(), 'andante-scratch-'));
  process.once('exit', () => rmSync(root, { recursive: true }));
  for (const name of ['dist', 'package.json'])
    cpSync(join(ROOT, name), join(root, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'));
  for (const [file, from, to] of EDITS) {
    const code = readFileSync(join(root, 'dist', file), 'utf8');
    if (!code.includes(from)) throw new Error(`${file} no longer has: ${from}`);
    writeFileSync(join(root, 'dist', file), code.replace(from, to));
  }
  return root;
}
