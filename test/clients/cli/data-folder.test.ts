import { spawnSync } from 'node:child_process';
import { chownSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { identify } from '../../../clients/cli/stack/pid-files.js';
import { client } from '../../support/client.js';
import { andante, startStack, temporaryDir } from '../../support/command.js';
import { query } from '../../support/database.js';

const STRANGER = 12_345;

const up = (dataDir) => andante(['up', '--data-dir', dataDir, '--port', '0']).exited;

function folderWithCluster(version) {
  const dataDir = temporaryDir();
  mkdirSync(join(dataDir, 'postgres'), { mode: 0o700 });
  writeFileSync(join(dataDir, 'postgres/PG_VERSION'), `${version}\n`);
  return dataDir;
}

test("a copy of a running folder starts, even with a broken sandbox and Temporal file, and leaves the original's processes alone", async () => {
  const cwd = temporaryDir();
  const [dataDir, copyDir] = [join(cwd, 'data'), join(cwd, 'copy')];
  const original = await startStack(dataDir);
  const identities = original.serverPids.map(identify);
  // After a checkpoint, the files have all that the first start wrote, in whichever order they are copied.
  await query(original.runtime.databaseUrl, 'checkpoint');
  spawnSync('cp', ['-a', dataDir, copyDir]);
  expect((await andante(['tenant', 'list', '--data-dir', copyDir]).exited).output).toContain(
    'Andante is not running',
  );

  rmSync(join(copyDir, 'sandbox/changes.jsonl'));
  mkdirSync(join(copyDir, 'sandbox/changes.jsonl'));
  for (const ending of ['-wal', '-shm']) rmSync(join(copyDir, `temporal.db${ending}`), { force: true });
  writeFileSync(join(copyDir, 'temporal.db'), 'Not a database. '.repeat(500));
  const copy = await startStack(copyDir);
  expect(copy.output()).toMatch(/is a copy of.*All writes.* held/s);
  expect(copy.output()).toContain("The sandbox's saved state");
  expect(readdirSync(copyDir)).toContain('temporal-damaged.db');
  expect((await client(copy.runtime.apiUrl, copy.runtime.apiKey).get('/accounts')).accounts).toEqual([]);
  const backup = await andante(['backup', join(cwd, 'andante.backup'), '--data-dir', copyDir]).exited;
  expect(backup).toEqual({ code: 0, output: expect.stringMatching(/leaves out sandbox.changes.*Saved/s) });
  await copy.stop();

  expect(original.serverPids.map(identify)).toEqual(identities);
  expect((await fetch(`${original.runtime.apiUrl}/ready`)).status).toBe(200);
});

test('a folder of another major version of Postgres is left as it is, with a way forward', async () => {
  const dataDir = folderWithCluster(16);
  expect((await up(dataDir)).output).toMatch(/Postgres 16.*Postgres 18.*\n.*andante backup.*DATABASE_URL/);
  expect(readdirSync(dataDir)).toEqual(['postgres']);
});

test.runIf(process.getuid() === 0)(
  "another user's folder is left as it is, with the command that fixes it",
  async () => {
    const dataDir = folderWithCluster(18);
    chownSync(join(dataDir, 'postgres'), STRANGER, STRANGER);
    expect((await up(dataDir)).output).toMatch(/postgres belongs to user 12345.*\n.*chown -R \w+ /);
    expect(readdirSync(dataDir)).toEqual(['postgres']);
  },
);
