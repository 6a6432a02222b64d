import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import '../../test/support/loopback-only.mjs';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The `andante` command of a built checkout. */
export const commandIn = (root: string): string => join(root, 'dist/cli/main.js');

/** For every process that a run starts: it fails on any connection that would leave this machine. */
export const LOOPBACK_ONLY = {
  NODE_OPTIONS: `--import ${new URL('../../test/support/loopback-only.mjs', import.meta.url)} ${process.env.NODE_OPTIONS ?? ''}`,
};
