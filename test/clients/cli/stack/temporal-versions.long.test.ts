import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { client } from '../../../support/client.js';
import { startStack, temporaryDir } from '../../../support/command.js';
import { eventually } from '../../../support/eventually.js';

test("Temporal's database is set aside when the server's minor version changes, and schedules go on", async () => {
  const dataDir = temporaryDir();
  const [record, log] = [join(dataDir, 'temporal.version'), join(dataDir, 'temporal.log')];
  const setAside = () => readdirSync(dataDir).filter((name) => /^temporal-.*\.db$/.test(name));
  const userOf = ({ runtime }) => client(runtime.apiUrl, runtime.sandboxApiKey);
  let stack = await startStack(dataDir);
  const { schedule } = await userOf(stack).post('/schedules', {
    type: 'invitations',
    every: '10s',
    listId: (await userOf(stack).post('/lists', 'https://www.linkedin.com/in/someone')).list.id,
  });
  const version = readFileSync(record, 'utf8');
  async function restartAfter(change) {
    await stack.stop();
    change();
    stack = await startStack(dataDir);
    expect(readFileSync(record, 'utf8')).toBe(version);
    return setAside();
  }
  // Releases before 0.3.0 recorded no version, but their Temporal wrote it into its log.
  const asOldRelease = (logged) => () => {
    rmSync(record);
    writeFileSync(log, readFileSync(log, 'utf8').replace(version.trim(), logged));
  };

  expect(await restartAfter(() => writeFileSync(record, version.replace(/\d+\s*$/, '99')))).toEqual([]);
  expect(await restartAfter(asOldRelease(version.trim()))).toEqual([]);
  expect(await restartAfter(asOldRelease('1.28.1'))).toEqual(['temporal-1.28.1.db']);
  expect(await restartAfter(() => writeFileSync(record, '1.29.0'))).toContain('temporal-1.29.0.db');
  expect(stack.output()).toMatch(/server 1\.29\.0.*temporal-1\.29\.0\.db/);

  const lastRuns = async () =>
    JSON.stringify((await userOf(stack).get(`/schedules/${schedule.id}`)).schedule);
  const startedAt = new Date().toISOString();
  await eventually(async () =>
    [...(await lastRuns()).matchAll(/"startedAt":"(.*?)"/g)].some(([, at]) => at > startedAt),
  );
});
