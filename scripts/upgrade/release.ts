import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../../bench/support/checkout.js';

/** The commit of each release, the latest last. */
export const RELEASES: Record<string, string> = { '0.1.0': '5f07c64', '0.2.0': '32e2bf0' };

/** Installs and builds a released commit, and returns its folder. A release never changes, so the build is kept in the user's cache. */
export function buildRelease(commit: string): string {
  const folder = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'andante/releases', commit);
  const builtMark = join(folder, '.built');
  if (existsSync(builtMark)) return folder;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  try {
    execFileSync('git', ['archive', '--output', join(folder, 'release.tar'), commit], { cwd: ROOT });
  } catch {
    console.error(
      `Git cannot give the commit ${commit}. Fetch the whole history, or name a build of it with --release DIR.`,
    );
    process.exit(2);
  }
  const run = (command: string, ...args: string[]): unknown =>
    execFileSync(command, args, { cwd: folder, stdio: 'inherit' });
  run('tar', '-xf', 'release.tar');
  // The install's own script would build it too, with type declarations that nothing here needs.
  run(
    'npm',
    'ci',
    '--ignore-scripts',
    '--include=dev',
    '--prefer-offline',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  );
  run(process.execPath, 'scripts/setup.mjs');
  writeFileSync(builtMark, '');
  return folder;
}
