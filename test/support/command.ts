import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { eventually } from './eventually.js';

const MAIN = new URL('../../dist/cli/main.js', import.meta.url).pathname;
const LOOPBACK_ONLY = new URL('loopback-only.mjs', import.meta.url);

export const COMMAND_ARGS = ['--import', LOOPBACK_ONLY.href, MAIN];

export function temporaryDir() {
  const dir = mkdtempSync(join(tmpdir(), 'andante-test-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

/** Runs the built `andante` command with no settings but those given. */
export function andante(args, environment = {}, input = '') {
  const inherited = Object.entries(process.env).filter(([name]) =>
    /^(PATH|HOME|XDG_.*|ANDANTE_TEMPORAL_CLI)$/.test(name),
  );
  const child = spawn(process.execPath, [...COMMAND_ARGS, ...args], {
    env: { ...Object.fromEntries(inherited), ...environment },
  });
  child.stdin.end(input);
  let [output, stdout] = ['', ''];
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (bytes) => {
      output += bytes;
      if (stream === child.stdout) stdout += bytes;
    });
  }
  const exited = new Promise((resolve) => child.once('close', (code) => resolve({ code, output })));
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return exited;
  };
  onTestFinished(() => stop());
  const prints = (pattern) =>
    eventually(() => {
      if (!pattern.test(output) && child.exitCode !== null) throw new Error(`It ended with: ${output}`);
      return pattern.exec(output);
    });
  return { exited, stop, prints, output: () => output, stdout: () => stdout };
}

export async function startStack(dataDir, environment) {
  const command = andante(['up', '--data-dir', dataDir, '--port', '0'], environment);
  await command.prints(/Andante is ready/);
  const pidOf = (name) => Number.parseInt(readFileSync(join(dataDir, `${name}.pid`), 'utf8'), 10);
  return {
    ...command,
    runtime: JSON.parse(readFileSync(join(dataDir, 'runtime.json'), 'utf8')),
    serverPids: ['postgres', 'temporal']
      .filter((name) => existsSync(join(dataDir, `${name}.pid`)))
      .map(pidOf),
  };
}
