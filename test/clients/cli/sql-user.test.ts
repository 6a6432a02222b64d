import { join } from 'node:path';
import { expect, test } from 'vitest';
import { client } from '../../support/client.js';
import { andante, startStack, temporaryDir } from '../../support/command.js';
import { query } from '../../support/database.js';

const SLUGS = "select public_id from people where public_id = 'ada'";

test("a SQL user's URL outlasts a restart, and a restored folder says that it needs a new one", async () => {
  const [dataDir, restoredDir, backup] = [temporaryDir(), temporaryDir(), join(temporaryDir(), 'backup')];
  const sqlUser = (dir, ...args) => andante(['sql-user', '--data-dir', dir, ...args]).exited;
  async function newUrl(dir, ...args) {
    const command = andante(['sql-user', '--data-dir', dir, ...args]);
    expect((await command.exited).output).toContain('shown only once');
    expect(command.stdout()).toMatch(/^postgres\S+\n$/);
    return command.stdout().trim();
  }

  const first = await startStack(dataDir);
  await client(first.runtime.apiUrl, first.runtime.apiKey).post('/lists', 'linkedin.com/in/ada');
  const url = await newUrl(dataDir);
  expect(await query(await newUrl(dataDir, '--sandbox'), SLUGS)).toEqual([]);
  expect(await sqlUser(dataDir, 'Nobody')).toMatchObject({
    code: 2,
    output: expect.stringContaining('tenant list'),
  });
  await first.stop();

  const second = await startStack(dataDir);
  expect(await query(url, SLUGS)).toEqual([{ public_id: 'ada' }]);
  expect(await andante(['backup', backup, '--data-dir', dataDir]).exited).toEqual({
    code: 0,
    output: expect.stringMatching(/andante restore .* --data-dir restored/),
  });
  expect((await sqlUser(dataDir, 'Owner', '--revoke')).output).toContain('Revoked');
  await expect(query(url, SLUGS)).rejects.toThrow(/authentication failed/);
  await second.stop();

  const secrets = join(dataDir, 'secrets.json');
  expect(
    (await andante(['restore', backup, '--data-dir', restoredDir, '--secrets', secrets]).exited).code,
  ).toBe(0);
  await startStack(restoredDir);
  expect((await sqlUser(restoredDir, '--status')).output).toContain('This server lacks the role');
  expect(await query(await newUrl(restoredDir), SLUGS)).toEqual([{ public_id: 'ada' }]);
});
