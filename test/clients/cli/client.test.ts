import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { andante, temporaryDir } from '../../support/command.js';
import { eventually } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

// The world of `npm start`, whose people the example list names.
const system = sharedSystem({ world: { people: 5000 } });

function cliOf({ key }) {
  const start = (args, input) => andante(args, { ANDANTE_URL: system.url, ANDANTE_API_KEY: key }, input);
  const run = (args, input) => start(args, input).exited;
  const json = async (...args) => {
    const command = start([...args, '--json']);
    expect(await command.exited).toMatchObject({ code: 0 });
    return JSON.parse(command.stdout());
  };
  return { run, json };
}

test('every example runs', async () => {
  expect(readdirSync('examples')).toEqual(['branching.json', 'crawl.yaml', 'leads.csv', 'outreach.yaml']);
  const user = await system.account();
  const { run, json } = cliOf(user);
  expect(await run(['start', 'examples/crawl.yaml', '--watch'])).toMatchObject({
    code: 0,
    output: expect.stringContaining('completed'),
  });
  expect(await user.requests('profile')).not.toEqual([]);

  const preview = await run(['preview', 'examples/outreach.yaml']);
  expect(preview.output).toMatch(/Thanks for connecting.*6 leads\. Expected to end by/s);
  const { campaign } = await json('start', 'examples/outreach.yaml');
  await eventually(async () => (await user.world.writes()).length === 6);
  for (const [command, status] of Object.entries({ pause: 'paused', resume: 'running', cancel: 'cancelled' }))
    expect((await json(command, campaign.id)).job.status).toBe(status);
  expect((await run(['watch', campaign.id])).code).toBe(1);
  expect((await run(['campaigns'])).output).toMatch(/outreach +cancelled .*Spring introductions/);

  const other = await system.account();
  await cliOf(other).json('start', 'examples/branching.json');
  await eventually(
    async () => (await other.world.writes()).filter(({ kind }) => kind === 'invitation').length > 0,
  );
});

test('connect reads cookies from standard input, and never repeats them', async () => {
  const user = await system.tenant();
  const { run } = cliOf(user);
  const { cookies } = await system.sandbox.signIn({ member: 700 });
  const asArgument = await run(['connect', '--file', cookies]);
  expect(asArgument.code).toBe(2);
  expect(asArgument.output).not.toContain(cookies.slice(6, 30));
  expect(await run(['connect', '--time-zone', 'Europe/Lisbon'], cookies)).toEqual({
    code: 0,
    output: 'Connected the account "default".\n',
  });
  expect((await user.get('/session')).account.timeZone).toBe('Europe/Lisbon');
});

test('sync, send, import, export, dossier and keys', async () => {
  const user = await system.account({ history: { threads: 3 } });
  const { run, json } = cliOf(user);
  const dir = temporaryDir();
  expect((await json('sync', '--limit-per-thread', '10', '--exhaust-pagination')).job.progress).toMatchObject(
    { status: 'completed', total: 3 },
  );
  const [friend] = await user.friends(1);
  const send = ['send', '--recipient', friend.publicId, '--text', 'Hello', '--idempotency-key', 'k'];
  for (const _repeat of [1, 2]) expect(await run(send)).toEqual({ code: 0, output: 'Sent.\n' });
  expect(await user.world.writes()).toHaveLength(1);

  writeFileSync(join(dir, 'list.csv'), 'First name,URL\n=Ann\u001b[2J,linkedin.com/in/ann-example\nBob,\n');
  const { list, skipped } = await json('import', join(dir, 'list.csv'));
  expect(skipped).toMatchObject([{ row: 2 }]);
  expect((await run(['export', 'list', list.id])).output).toContain('/in/ann-example');
  await json('dossier', 'foxglove-systems', '--out', join(dir, 'report.md'));
  expect(readFileSync(join(dir, 'report.md'), 'utf8')).toMatch(/^# Foxglove Systems/);

  const { apiKey, key } = await json('keys', 'create', 'Reader', '--scope', 'read');
  expect((await cliOf({ key: apiKey }).run(send)).code).toBe(4);
  await json('keys', 'revoke', key.id);
  expect((await run(['keys'])).output).toMatch(/revoked +Reader/);
});

test('doctor names a retired id, and fails only when a read has no way left', async () => {
  const user = await system.account({ history: { threads: 2 } });
  const { run, json } = cliOf(user);
  const healthy = await json('doctor');
  expect(healthy.broken).toEqual([]);
  const { strategy } = healthy.trials.find(({ operation, error }) => operation.includes('profile') && !error);
  await user.fault({ urlIncludes: strategy, times: 'always', effect: { type: 'retired' } });
  expect((await json('doctor')).trials).toContainEqual(
    expect.objectContaining({ strategy, error: expect.any(String) }),
  );
  await user.fault({ operation: 'notifications', times: 'always', effect: { type: 'retired' } });
  expect(await run(['doctor'])).toMatchObject({
    code: 1,
    output: expect.stringContaining('No way works for: notifications'),
  });
});

test('a report from doctor is a test for check:captures, and `learn` mends retired ids', async () => {
  const user = await system.account();
  const { run, json } = cliOf(user);
  const [report, har] = ['report.json', 'browsing.har'].map((name) => join(temporaryDir(), name));
  const rows = [1, 2].map((id) => ({
    createdAt: 1_700_000_000_123,
    member: { firstName: 'Plantedname', id: `ACoAA${id}` },
  }));
  await user.fault({
    operation: 'connections',
    effect: { type: 'status', status: 200, body: { elements: rows } },
  });
  expect((await run(['doctor', '--report', report])).output).toContain(
    'with every name, id and text replaced',
  );
  const saved = readFileSync(report, 'utf8');
  expect(saved).not.toMatch(new RegExp(`Plantedname|1700000000123|${user.memberId}`));
  const check = () =>
    spawnSync(process.execPath, ['--import', 'tsx', 'scripts/check-captures.ts', report], {
      encoding: 'utf8',
    });
  expect(check()).toMatchObject({ status: 1, stdout: expect.stringMatching(/failed +connections/) });

  await system.sandbox.retireIds({ viewer: user.memberId });
  expect((await user.send('GET', '/connections')).error.code).toBe('linkedin_unexpected');
  writeFileSync(har, JSON.stringify(await system.sandbox.har({ viewer: user.memberId })));
  expect((await json('learn', har)).learnt).toContainEqual(expect.objectContaining({ name: 'connections' }));
  expect((await user.get('/connections')).connections).not.toEqual([]);
});

test('exit codes tell bad input from an API that is down', async () => {
  const { run } = cliOf(await system.account());
  const file = join(temporaryDir(), 'campaign.yaml');
  writeFileSync(file, 'type: crawl\nname: Typo\nmaxProfile: 3\n');
  expect(await run(['start', file])).toMatchObject({
    code: 2,
    output: expect.stringContaining('maxProfile'),
  });
  writeFileSync(file, 'steps: [\n');
  expect(await run(['start', file])).toMatchObject({ code: 2, output: expect.stringContaining('line 2') });
  expect((await run(['start', `${file}.missing`])).code).toBe(2);
  expect((await andante(['campaigns', '--data-dir', temporaryDir()]).exited).code).toBe(3);
});
