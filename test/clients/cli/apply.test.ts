import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { andante, temporaryDir } from '../../support/command.js';
import { ADMIN_SECRET, sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const commandOf =
  ({ key }) =>
  (...args) =>
    andante(args, { ANDANTE_URL: system.url, ANDANTE_API_KEY: key, ANDANTE_ADMIN_SECRET: ADMIN_SECRET })
      .exited;
const printed = (code, pattern) => ({ code, output: expect.stringMatching(pattern) });

async function withFile() {
  const user = await system.account();
  const dir = temporaryDir();
  const [, text] = /```yaml\n(.*?)```/s.exec(readFileSync('docs/git.md', 'utf8'));
  const urls = (await user.strangers(2)).map(({ publicId }) => `linkedin.com/in/${publicId}`);
  writeFileSync(join(dir, 'leads.csv'), urls.join('\n'));
  const file = join(dir, 'spring.yaml');
  writeFileSync(file, text);
  return { user, run: commandOf(user), file, text };
}

test("the guide's file is applied, changed, exported and applied back", async () => {
  const { user, run, file, text } = await withFile();
  expect(await run('apply', file)).toEqual(printed(0, /Created the campaign "spring".*running.*\+ 2 leads/s));
  writeFileSync(file, text.replace('a short call', 'a coffee'));
  expect(await run('apply', file, '--dry-run')).toEqual(
    printed(0, /Would update.*~ steps\.3\.text: .*a coffee.*would be affected +2/s),
  );
  const [{ id }] = (await user.get('/campaigns')).campaigns;
  await run('export', 'definition', id, '--out', file);
  expect(await run('apply', file)).toEqual(printed(0, /^Nothing has changed/));
});

test('apply and edit warn of a variable that no lead has yet', async () => {
  const { user, run, file } = await withFile();
  const steps = (name) => `steps: [{ type: message, text: "On {{${name}}}" }]\n`;
  writeFileSync(file, `key: open\ntype: outreach\nname: Open\nkeepOpen: true\n${steps('topic')}`);
  expect(await run('apply', file)).toEqual(printed(0, /Warning: The list has no field "topic".*`onFalse`/));
  const [{ id }] = (await user.get('/campaigns')).campaigns;
  writeFileSync(file, steps('hobby'));
  expect(await run('edit', id, file)).toEqual(printed(0, /Warning: The list has no field "hobby"/));
});

test('a preview leaves no list behind, and tells a held lead from one whose profile is unread', async () => {
  const { user, run, file } = await withFile();
  const write = (text) =>
    writeFileSync(file, `type: outreach\nlist: leads.csv\nsteps: [{ type: invite, note: "${text}" }]`);
  write('At {{company}}');
  expect(await run('preview', file)).toEqual(printed(0, /needs company from the profile/));
  write('At {{company}}, {{email}}');
  expect(await run('preview', file)).toEqual(printed(0, /held: The lead has no company/));
  write('On {{unknown}}');
  expect((await run('preview', file)).code).toBe(2);
  expect((await user.get('/lists')).lists).toEqual([]);
});

test('a retry shows the lead as it is after the retry', async () => {
  const user = await system.account();
  const [ana] = await user.friends(1);
  const campaign = await user.outreach([ana], [{ type: 'message', text: 'Is {{email}} right?' }]);
  await campaign.lead(ana, 'held');
  const { output } = await commandOf(user)(
    'leads',
    'retry',
    campaign.id,
    ana.publicId,
    '--set',
    'email=ana@example.com',
  );
  // On a slow machine the lead may not have been checked again yet, which the command then says.
  expect(output).toMatch(/^Retried(\.\n(?!.*has no email)|, but .* not checked the lead again yet)/s);
  await campaign.lead(ana, 'completed');
});

test('a second start of one file is refused, or says that it splits the leads', async () => {
  const { user, run, file, text } = await withFile();
  writeFileSync(file, text.replace('key: spring\n', ''));
  expect((await run('start', file)).code).toBe(0);
  expect(await run('start', file)).toEqual(printed(1, /already been started/));
  expect((await user.get('/campaigns')).campaigns).toHaveLength(1);
  expect(await run('start', file, '--again')).toEqual(printed(0, /may split their leads/));
});

test('a tenant gets a new key and a new name, and is deleted only under that name', async () => {
  const user = await system.tenant();
  const run = commandOf(user);
  const { id } = (await user.get('/tenant')).tenant;
  const [key] = /voy_\w+/.exec((await run('tenant', 'key', id)).output);
  await run('tenant', 'rename', id, 'Agency');
  expect((await user.withKey(key).get('/tenant')).tenant.name).toBe('Agency');
  expect(await run('tenant', 'delete', id)).toEqual(printed(2, /^--confirm: .*"Agency"/));
  expect(await run('tenant', 'delete', id, '--confirm', 'Agency')).toEqual(printed(0, /Deleted/));
});
