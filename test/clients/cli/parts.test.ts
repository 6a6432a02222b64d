import { randomUUID } from 'node:crypto';
import { expect, inject, test } from 'vitest';
import { freePort } from '../../../clients/cli/stack/ports.js';
import { sandboxControl } from '../../../sandbox/control-client.js';
import { client } from '../../support/client.js';
import { andante } from '../../support/command.js';
import { createDatabase } from '../../support/database.js';

const [OLD_KEY, NEW_KEY] = ['old', 'new'].map((age) => `the-${age}-encryption-key-0123456789-0123456789`);

test("Compose's entry points run against external servers, and survive a change of encryption key", async () => {
  const [sandboxUrl] = await andante(['sandbox', '--port', '0']).prints(/http:\S+/);
  const settings = {
    DATABASE_URL: await createDatabase(),
    TEMPORAL_ADDRESS: inject('temporalAddress'),
    ANDANTE_TASK_QUEUE: randomUUID(),
    ANDANTE_PORT: String(await freePort()),
    ANDANTE_ADMIN_SECRET: 'an-admin-secret-for-this-test',
    ANDANTE_SANDBOX_URL: sandboxUrl,
    ANDANTE_ENCRYPTION_KEY: OLD_KEY,
  };
  expect(await andante(['api'], settings).exited).toEqual({
    code: 3,
    output: expect.stringContaining('andante migrate'),
  });
  expect((await andante(['migrate'], settings).exited).code).toBe(0);
  const [api, ...workers] = ['api', 'worker', 'worker'].map((part) => andante([part], settings));
  await Promise.all([api.prints(/listening/), ...workers.map((worker) => worker.prints(/running/))]);

  const url = `http://127.0.0.1:${settings.ANDANTE_PORT}`;
  const { output } = await andante(['tenant', 'create', 'Agency', '--sandbox', '--url', url], settings)
    .exited;
  const user = client(url, /voy_\w+/.exec(output)[0]);
  await user.post('/session', { cookies: (await sandboxControl(sandboxUrl).signIn({})).cookies });
  await user.patch('/accounts/default', { pace: 'fast' });
  const { campaign } = await user.post('/campaigns', {
    type: 'crawl',
    name: 'Crawl',
    search: { keywords: 'sales' },
    maxProfiles: 10,
  });
  expect((await user.ended(campaign.id)).result.visited).toBe(10);
  for (const worker of workers) expect((await worker.stop()).code).toBe(0);

  const rotation = andante(['rotate-encryption-key'], {
    ...settings,
    ANDANTE_ENCRYPTION_KEY: `${NEW_KEY},${OLD_KEY}`,
  });
  expect((await rotation.exited).output).toContain('Encrypted 1 secret again');
  await andante(['worker'], { ...settings, ANDANTE_ENCRYPTION_KEY: NEW_KEY }).prints(/running/);
  expect((await user.get('/search/people?keywords=sales')).results).not.toEqual([]);
});
