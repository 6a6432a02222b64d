import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { verifyWebhook } from '../../../clients/typed/index.js';
import { andante, temporaryDir } from '../../support/command.js';
import { eventually, passesSoon } from '../../support/eventually.js';
import { inputBytes } from '../../support/inputs.js';
import { startReceiver } from '../../support/servers.js';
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
  // The folders hold programs, which `npm run check:package` runs.
  const files = readdirSync('examples', { withFileTypes: true }).filter((entry) => entry.isFile());
  expect(files.map(({ name }) => name)).toEqual([
    'branching.json',
    'crawl.yaml',
    'first.yaml',
    'leads.csv',
    'outreach.yaml',
    'tsconfig.json',
  ]);
  const user = await system.account();
  const { run, json } = cliOf(user);
  expect(await run(['start', 'examples/crawl.yaml', '--watch'])).toMatchObject({
    code: 0,
    output: expect.stringContaining('completed'),
  });
  expect(await user.requests('profile')).not.toEqual([]);

  expect((await run(['preview', 'examples/crawl.yaml'])).output).toMatch(
    /Up to \d+ profiles\. Expected to end by/,
  );
  const preview = await run(['preview', 'examples/outreach.yaml']);
  expect(preview.output).toMatch(/Thanks for connecting.*6 leads\. Expected to end by/s);
  const { campaign } = await json('start', 'examples/outreach.yaml');
  await eventually(async () => (await user.world.writes()).length === 6);
  await passesSoon(async () => expect((await run(['campaigns'])).output).toContain('6 invited, 0 accepted'));
  const edited = join(temporaryDir(), 'edited.yaml');
  writeFileSync(edited, readFileSync('examples/outreach.yaml', 'utf8').replace('a short call', 'a coffee'));
  expect((await run(['edit', campaign.id, edited, '--dry-run'])).output).toMatch(/would be affected +6/);
  expect((await json('edit', campaign.id, edited)).campaign.steps[2].text).toContain('a coffee');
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

test('a crawl is corrected, goes on, and shows its shortlist', async () => {
  const user = await system.account();
  const { run, json } = cliOf(user);
  const { id } = await user.crawl({ search: { keywords: 'engineer' }, maxProfiles: 1 });
  await user.ended(id);
  expect((await run(['crawl', 'show', id])).output).toMatch(/Anyone else must match:\s+Headline: engineer/);
  const match = '{groups: [[engineer]], profile: {skills: [Juggling]}}';
  expect((await run(['crawl', 'edit', id, '--match', match, '--max-profiles', '2', '--watch'])).code).toBe(0);
  expect((await run(['crawl', 'people', id])).output).toMatch(
    /engineer +search +profile_mismatch; Skill: Juggling/,
  );
  expect((await json('people', '--title', 'engineer', '--min-years', '1')).people).toHaveLength(2);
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

  writeFileSync(join(dir, 'plan.txt'), 'The plan');
  const withFile = [...send.slice(0, 4), 'Here', '--idempotency-key', 'f', '--attach', join(dir, 'plan.txt')];
  for (const _repeat of [1, 2]) expect(await run(withFile)).toEqual({ code: 0, output: 'Sent.\n' });
  const [stranger] = await user.strangers(1);
  await system.sandbox.updatePerson({ id: stranger.memberId, openProfile: false });
  const inMail = ['inmail', '--recipient', stranger.publicId, '--subject', 'News', '--text', 'Hello'];
  expect((await run(inMail)).code).not.toBe(0);
  expect((await run([...inMail, '--spend-credit'])).code).toBe(0);
  expect((await user.world.writes()).slice(1)).toMatchObject([
    { text: 'Here', files: [{ name: 'plan.txt' }] },
    { inmail: 'paid', subject: 'News' },
  ]);

  writeFileSync(join(dir, 'list.csv'), 'First name,URL\n=Ann\u001b[2J,linkedin.com/in/ann-example\nBob,\n');
  const { list, skipped } = await json('import', join(dir, 'list.csv'));
  expect(skipped).toMatchObject([{ row: 2 }]);
  expect((await run(['export', 'list', list.id])).output).toContain('/in/ann-example');
  const polish = join(dir, 'polish.csv');
  writeFileSync(polish, inputBytes('excel-windows-1250.csv'));
  expect((await run(['import', polish])).output).toContain('not valid UTF-8: line 1');
  const steps = [{ type: 'message', text: 'Hi {{firstName}}' }];
  writeFileSync(join(dir, 'polish.json'), JSON.stringify({ type: 'outreach', list: 'polish.csv', steps }));
  const { leads } = await json('preview', join(dir, 'polish.json'), '--encoding', 'windows-1250');
  expect(leads[0].texts[0].text).toBe('Hi Małgorzata');
  await json('dossier', 'foxglove-systems', '--out', join(dir, 'report.md'));
  expect(readFileSync(join(dir, 'report.md'), 'utf8')).toMatch(/^# Foxglove Systems/);
  const several = await run([
    'dossier',
    'Oxbow Analytics Ltd',
    'Larkspur Labs',
    '--quick',
    '--out',
    join(dir, 'table.csv'),
  ]);
  expect(several).toMatchObject({ code: 1, output: expect.stringContaining('Larkspur Labs GmbH (9200002)') });
  expect(readFileSync(join(dir, 'table.csv'), 'utf8').trim().split('\n')).toHaveLength(2);
  expect((await run(['dossiers'])).output).toMatch(/Oxbow Analytics.*\nFoxglove Systems/);

  const { apiKey, key } = await json('keys', 'create', 'Reader', '--scope', 'read');
  expect((await cliOf({ key: apiKey }).run(send)).code).toBe(4);
  await json('keys', 'revoke', key.id);
  expect((await run(['keys'])).output).toMatch(/revoked +Reader/);
});

test('a webhook can be added and edited to accept redirects', async () => {
  const user = await system.tenant();
  const { json } = cliOf(user);
  const { url } = await startReceiver();
  const { webhook } = await json('webhooks', 'add', url, 'job_failed', '--accept-redirects');
  expect(webhook.acceptRedirects).toBe(true);
  const edited = await json('webhooks', 'edit', webhook.id, '--no-accept-redirects');
  expect(edited.webhook).toMatchObject({ acceptRedirects: false, events: ['job_failed'] });
});

test('a day of work: lists, approvals, leads, the inbox, results, accounts and webhooks', async () => {
  const user = await system.account();
  const { run, json } = cliOf(user);
  const said = async (...args) => {
    const { code, output } = await run(args);
    expect({ code, output }).toMatchObject({ code: 0 });
    return output;
  };
  const [ana, ben, cem] = await user.friends(3);
  const urlOf = ({ publicId }) => `https://www.linkedin.com/in/${publicId}`;
  const receiver = await startReceiver();
  const { secret } = await json('webhooks', 'add', receiver.url, 'lead_replied');
  expect(await said('do-not-contact', 'add', urlOf(cem), '--note', 'Asked\u001b[2J')).toMatch(
    /person .*Asked \[2J/,
  );

  const campaign = await user.outreach([ana, ben, cem], [{ type: 'message', text: 'Hello' }], {
    approval: true,
  });
  await Promise.all([ana, ben].map((one) => campaign.lead(one, 'approval')));
  expect(await said('lists', 'show', campaign.listId, '--limit', '2')).toMatch(
    /There are more: add --cursor/,
  );
  const { list } = await user.post('/lists', urlOf(ana));
  expect(await said('lists', 'delete', list.id, '--dry-run')).toMatch(
    /This removes:\n {2}1 list: .*\n {2}1 row of a list/,
  );
  expect(await said('lists', 'delete', list.id)).toMatch(/1 row of a list.*Deleted/s);
  expect(await said('leads', campaign.id)).toContain('approval; see `andante approvals`');
  expect(await said('leads', 'pause', campaign.id, urlOf(ben), '--until', '2 weeks')).toMatch(
    /Paused.*until/,
  );
  expect(await said('approvals')).toMatch(/ message +main /);
  const { approvals } = await json('approvals');
  const { id } = approvals.find(({ person }) => person.publicId === ana.publicId);
  expect(await run(['approvals', 'approve'])).toMatchObject({ code: 2 });
  await said('approvals', 'approve', id, '--text', 'Hello again');
  await campaign.lead(ana, 'completed');
  expect((await user.world.writes()).map(({ text }) => text)).toEqual(['Hello again']);

  await user.world.message({ member: ana.memberId, text: 'Do tell' });
  await user.sync();
  const [conversation] = (await json('inbox', '--unanswered')).conversations;
  expect(await said('inbox', 'show', conversation.id)).toMatch(/You +Hello again\n.*Do tell/);
  await said('inbox', 'mark', urlOf(ana), '--tag', 'warm', '--outcome', 'interested');
  expect(await said('results')).toMatch(/Total +0 +0 +1 +1 +1\n/);
  expect(await said('leads', campaign.id)).toMatch(/do-not-contact/);
  const { raw: body, headers } = await receiver.next('lead_replied');
  expect((await verifyWebhook({ body, headers, secret })).event).toBe('lead_replied');

  expect(await said('accounts', 'days-off', 'main', '2040-08-01..2040-08-14')).toContain(
    '2040-08-01..2040-08-14',
  );
  expect(await said('accounts', 'pause', 'main')).toMatch(/main .* paused/);
});

test("a plain command takes its route's fields as options, and names a bad one as it was typed", async () => {
  const user = await system.account();
  const { run, json } = cliOf(user);
  const help = (await run(['lists', 'post', '--help'])).output;
  expect(help).toMatch(/--no-reactions.*--max <number> +The maximum number[^-]*Default:\s+10000/s);
  expect((await json('keys', 'create', '2030', '--accounts', 'main')).key).toMatchObject({
    name: '2030',
    accounts: ['main'],
  });

  const filters = join(temporaryDir(), 'filters.yaml');
  writeFileSync(filters, 'keywords: engineer\n');
  for (const search of ['engineer', '{keywords: engineer}', `@${filters}`]) {
    const { list } = await json('lists', 'search', search, '--max', '3', '--watch');
    expect(await user.get(`/lists/${list.id}`)).toMatchObject({
      list: { name: 'Search: engineer', size: 3 },
    });
  }
  expect(await run(['lists', 'search', 'engineer', '--max', 'many'])).toMatchObject({
    code: 2,
    output: expect.stringMatching(/^--max: .*expected number/),
  });
  expect(await run(['inbox', '--no-unread'])).toMatchObject({ code: 0 });

  await json('digest', 'set', '--hour', '0', '--time-zone', 'Asia/Tokyo');
  expect((await run(['digest'])).output).toContain('at 0:00 in Asia/Tokyo');
  expect((await json('digest', 'set', '--no-time-zone')).digest).toMatchObject({ hour: 0, timeZone: null });
  expect((await run(['digest', 'preview'])).output).toMatch(/^Results for .*\n- No invitations/);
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
    output: expect.stringContaining('failed in every way: notifications'),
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

  await system.sandbox.retireIds({ viewer: user.memberId, withOlderRoutes: true });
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
