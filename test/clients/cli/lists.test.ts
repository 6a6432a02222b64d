import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { andante, temporaryDir } from '../../support/command.js';
import { encoded } from '../../support/encoded.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const start = ({ key }, args) => andante(args, { ANDANTE_URL: system.url, ANDANTE_API_KEY: key });

test("the command lists an account's connections, estimates their enrichment, and enriches them", async () => {
  const user = await system.account();
  async function run(...args) {
    const command = start(user, args);
    const { code, output } = await command.exited;
    expect(code, output).toBe(0);
    return command.stdout();
  }

  const [, listId] = /^List +(\S+)\nJob +\S+/.exec(
    await run('lists', 'connections', '--max', '3', '--watch'),
  );
  const { connections } = await system.sandbox.person({ id: user.memberId });
  const leads = await user.all(`/lists/${listId}/leads`, 'leads');
  expect(leads.map(({ memberId }) => memberId)).toEqual(connections.slice(0, 3));

  for (const { memberId } of leads) await system.sandbox.updatePerson({ id: memberId, hidden: false });
  expect(await run('lists', 'estimate', listId)).toMatch(/^3 of 3 profiles.* Expected to end by/);
  expect(await user.requests('profile')).toEqual([]);

  await run('lists', 'enrich', listId, '--contact-info', '--watch');
  const [fresh, all, csv] = await Promise.all([
    run('lists', 'estimate', listId, '--contact-info'),
    run('lists', 'estimate', listId, '--reuse-profiles-for-days', '0', '--json'),
    run('export', 'list', listId, '--with', 'profile'),
  ]);
  expect(fresh).toMatch(/^0 of 3 profiles/);
  expect(JSON.parse(all).enrichment).toMatchObject({ total: 3, toRead: 3 });
  expect(parse(csv, { columns: true, bom: true })).toMatchObject(
    leads.map(({ memberId }) => ({ memberId, profileReadAt: expect.stringMatching(/Z$/) })),
  );
});

test('a list says that its source failed, why, and how to fix it', async () => {
  const user = await system.account();
  const { list, jobId } = await user.post('/lists/search', { search: { location: 'Atlantis' } });
  await user.ended(jobId);
  const { output } = await start(user, ['lists', 'show', list.id]).exited;
  expect(output).toMatch(
    /The source ".*" failed: LinkedIn knows no place.*typeahead\?type=place&keywords=NAME/,
  );
});

test('a wrong account or cursor is rejected with its fix', async () => {
  const user = await system.account();
  expect((await user.send('GET', '/accounts/me/queue')).error.action).toMatch(/^GET \/api\/accounts lists/);
  expect((await user.send('GET', '/events?cursor=')).error.message).toMatch(
    /pollCursor of an earlier response/,
  );
});

test('an error names commands and options in place of routes and headers', async () => {
  const user = await system.account();
  await system.account({ of: user, userId: 'second' });
  const [noAccount, noList] = await Promise.all([
    start(user, ['lists', 'connections']).exited,
    start(user, ['lists', 'show', randomUUID()]).exited,
  ]);
  expect(noAccount.output).toContain('Name one with `--account`. `andante accounts` lists them.');
  expect(noList.output).toContain('Find its id with `andante lists`.');
});

test("a campaign file's preview says which rows of its lead file were skipped, and why", async () => {
  const user = await system.account();
  const [person] = await user.strangers(1);
  const dir = temporaryDir();
  const rows = ['Name,LinkedIn', `Ada,https://www.linkedin.com/in/${person.publicId}`, 'Grace,'];
  writeFileSync(join(dir, 'leads.csv'), rows.join('\n'));
  writeFileSync(join(dir, 'c.yaml'), 'type: outreach\nname: C\nlist: leads.csv\nsteps: [{type: invite}]');
  const { output } = await start(user, ['preview', join(dir, 'c.yaml')]).exited;
  expect(output).toMatch(/Skipped 1 of the rows of leads\.csv:\nROW +NAME +REASON\n3 +Grace +\w/);
});

test('a file that an option names is rejected if it is not UTF-8', async () => {
  const user = await system.account();
  const file = join(temporaryDir(), 'file.txt');
  writeFileSync(file, encoded('exclude: [Société]', 'windows-1252'));
  const commands = [
    ['dossier', '--no-wait', '--file', file],
    ['lists', 'connections', '--match', `@${file}`],
  ];
  for (const result of await Promise.all(commands.map((args) => start(user, args).exited)))
    expect(result).toMatchObject({ code: 2, output: expect.stringMatching(/not valid UTF-8.*line 1/) });
});
