import { execSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { clearCopyMark, isMarkedAsCopy } from '../../../clients/cli/stack/copies.js';
import { withPostgres } from '../../../clients/cli/stack/postgres.js';
import { sandboxControl } from '../../../sandbox/control-client.js';
import { client } from '../../support/client.js';
import { andante, startStack, temporaryDir } from '../../support/command.js';

const REPLACE = 'rm -r data && mv saved data';

/** The commands that save the folder and put it back. `-p` keeps the files' owners and times. */
const WAYS_TO_COPY = {
  'cp -a, moved back': ['cp -a data saved', REPLACE],
  tar: ['tar -cf saved.tar data', 'rm -r data && tar -xpf saved.tar && rm saved.tar'],
  'a copy with new times': ['cp -a data saved && find saved -exec touch {} +', REPLACE],
  'over the existing files': ['cp -a data saved', 'cp -a saved/. data && rm -r saved'],
  'only the files that differ, as rsync does': [
    'cp -a data saved',
    `cd saved && find . -type f -exec sh -c 'for f; do cmp -s $f ../data/$f || cp -p $f ../data/$f; done' sh {} +`,
  ],
};

test('a folder that was put back is recognised, and one that was restarted or moved is not', async () => {
  const cwd = temporaryDir();
  mkdirSync(join(cwd, 'data'));
  async function startsAsCopy(name = 'data') {
    const dataDir = join(cwd, name);
    await withPostgres(dataDir, 'password', async () => {});
    const isCopy = isMarkedAsCopy(dataDir);
    clearCopyMark(dataDir);
    return isCopy;
  }
  // Postgres records its times in whole seconds, and real use puts far more between a copy and its return.
  const letTimePass = () => delay(3000);

  expect([await startsAsCopy(), await startsAsCopy()]).toEqual([false, false]);
  await letTimePass();
  execSync('mv data moved', { cwd });
  expect(await startsAsCopy('moved')).toBe(false);
  execSync('mv moved data', { cwd });

  for (const [way, [save, putBack]] of Object.entries(WAYS_TO_COPY)) {
    execSync(save, { cwd });
    await letTimePass();
    expect(await startsAsCopy(), `the original of ${way}`).toBe(false);
    execSync(putBack, { cwd });
    expect(await startsAsCopy(), way).toBe(true);
  }
});

test('a crash and a lost Temporal hold nothing, and a copy that is put back holds its writes and says so', async () => {
  const cwd = temporaryDir();
  const dataDir = join(cwd, 'data');
  const original = await startStack(dataDir);
  await original.stop('SIGKILL');
  for (const pid of original.serverPids) process.kill(pid, 'SIGKILL');
  execSync('cp -a data saved && rm data/temporal.db*', { cwd });
  const restarted = await startStack(dataDir);
  expect(restarted.output()).not.toMatch(/held/);
  await restarted.stop();
  execSync('cp -a saved/. data', { cwd });
  // This starts the folder's Postgres, which must not make the copy look like the original.
  await andante(['backup', join(cwd, 'andante.backup'), '--data-dir', dataDir]).exited;
  expect(existsSync(join(cwd, 'andante.backup'))).toBe(true);

  const copy = await startStack(dataDir);
  expect(copy.output()).toMatch(/"level":"warn".*restored.*Andante is ready.*All writes are held/s);
  const user = client(copy.runtime.apiUrl, copy.runtime.sandboxApiKey);
  const sandbox = sandboxControl(copy.runtime.sandboxUrl);
  const { memberId: viewer } = (await user.get('/session')).account;
  const [{ others }] = await sandbox.threads({ viewer });
  const { jobId } = await user.post('/send', { profileUrl: others[0], message: 'Hello' });
  await user.waitsFor(jobId, 'writes_held');
  expect(await sandbox.writes({ viewer })).toEqual([]);
  await user.post('/writes/release');
  await user.ended(jobId);
  expect(await sandbox.writes({ viewer })).toHaveLength(1);
  await copy.stop();

  const { runtime } = await startStack(dataDir);
  const { tenants } = await client(runtime.apiUrl, runtime.adminSecret).get('/admin/tenants');
  expect(tenants.map(({ name, writesHeld }) => [name, writesHeld])).toEqual([
    ['Owner', true],
    ['Sandbox', false],
  ]);
});
