import { spawnSync } from 'node:child_process';
import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { runningPid } from '../../../../clients/cli/stack/pid-files.js';
import { freePort } from '../../../../clients/cli/stack/ports.js';
import { startPostgres } from '../../../../clients/cli/stack/postgres.js';
import { client } from '../../../support/client.js';
import { andante, startStack, temporaryDir } from '../../../support/command.js';
import { eventually, passesSoon } from '../../../support/eventually.js';

function smallDisk(skip) {
  const dir = temporaryDir();
  if (spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=200m', 'tmpfs', dir]).status !== 0)
    skip('This user may not mount a tmpfs.');
  onTestFinished(() => void spawnSync('umount', ['--lazy', dir]));
  const filler = join(dir, 'filler');
  return {
    dataDir: dir,
    fill: () => spawnSync('dd', ['if=/dev/zero', `of=${filler}`, 'bs=4k', 'oflag=append', 'conv=notrunc']),
    free: () => rmSync(filler),
  };
}

const readinessOf = async ({ apiUrl }) => (await fetch(`${apiUrl}/ready`)).json();
const FULL = { statusCode: 503, message: expect.stringMatching(/disk is full/) };

test('a full disk is reported as one, and work, starts and backups go on when there is room again', async ({
  skip,
}) => {
  const { dataDir, fill, free } = smallDisk(skip);
  const stack = await startStack(dataDir);
  const { apiUrl, sandboxApiKey } = stack.runtime;
  const user = client(apiUrl, sandboxApiKey);
  const { campaign } = await user.post('/campaigns', {
    type: 'crawl',
    name: 'Crawl',
    search: { keywords: 'engineer' },
    maxProfiles: 500,
    pace: { minGapSeconds: 0.5 },
  });
  async function recovers() {
    free();
    await eventually(async () => (await readinessOf(stack.runtime)).success);
    const { done } = await user.progress(campaign.id);
    await eventually(async () => (await user.progress(campaign.id)).done > done + 1);
  }
  const importList = () =>
    fetch(`${apiUrl}/api/lists`, {
      method: 'POST',
      headers: { authorization: `Bearer ${sandboxApiKey}` },
      body: Array.from({ length: 2000 }, (_none, row) => `https://www.linkedin.com/in/lead-${row}`).join(
        '\n',
      ),
    }).then((response) => response.json());
  await eventually(async () => (await user.progress(campaign.id)).done > 1);

  fill();
  expect(await readinessOf(stack.runtime)).toMatchObject(FULL);
  expect(await importList()).toMatchObject(FULL);
  await stack.prints(/disk is full/);
  await recovers();

  // Either server may exit when it cannot write. They are killed here so that this happens every time.
  fill();
  for (const name of ['postgres', 'temporal'])
    process.kill(runningPid(join(dataDir, `${name}.pid`)), 'SIGKILL');
  await passesSoon(async () => expect(await importList()).toMatchObject(FULL));
  await recovers();

  await stack.stop();
  fill();
  const refused = await andante(['up', '--data-dir', dataDir, '--port', '0']).exited;
  expect(refused).toEqual({ code: 3, output: expect.stringMatching(/disk is full/) });
  free();
  for (const log of ['changes', 'requests'])
    appendFileSync(join(dataDir, `sandbox/${log}.jsonl`), '{"type":"ti{"type":"tick","at":0}\n{"se');
  const backup = join(temporaryDir(), 'andante.backup');
  expect((await andante(['backup', backup, '--data-dir', dataDir]).exited).code).toBe(0);
  const { runtime } = await startStack(dataDir);
  expect((await client(runtime.apiUrl, sandboxApiKey).get('/tenant')).tenant.writesHeld).toBe(false);
});

test("/ready reports the full disk of a Postgres that is not the stack's own", async ({ skip }) => {
  const { dataDir, fill, free } = smallDisk(skip);
  const postgres = await startPostgres({ dataDir, port: await freePort(), password: 'test' });
  onTestFinished(postgres.stop);
  const { runtime } = await startStack(temporaryDir(), { DATABASE_URL: postgres.url });
  fill();
  await passesSoon(async () => expect(await readinessOf(runtime)).toMatchObject(FULL));
  free();
  await eventually(async () => (await readinessOf(runtime)).success);
});
