import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../../bench/support/checkout.js';

/** Version 0.1.0. */
const RELEASED_COMMIT = '5f07c64';

/** Installs and builds the released commit in a temporary folder, and gives that. */
export function buildRelease(): string {
  const folder = mkdtempSync(join(tmpdir(), 'andante-release-'));
  process.once('exit', () => rmSync(folder, { recursive: true }));
  try {
    execFileSync('git', ['archive', '--output', join(folder, 'release.tar'), RELEASED_COMMIT], { cwd: ROOT });
  } catch {
    console.error(
      `Git cannot give the commit ${RELEASED_COMMIT}. Fetch the whole history, or name a build of it with --release DIR.`,
    );
    process.exit(2);
  }
  execFileSync('tar', ['-xf', 'release.tar'], { cwd: folder });
  execFileSync(process.execPath, ['scripts/setup.mjs'], { cwd: folder, stdio: 'inherit' });
  return folder;
}
