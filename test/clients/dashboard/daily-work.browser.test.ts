import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { audit } from '../../support/browser.js';
import { newcomer } from '../../support/clicks.js';
import { eventually } from '../../support/eventually.js';
import { inputBytes } from '../../support/inputs.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

test('lists are made from every source, searched, corrected and deleted, and a ban is undone', async () => {
  const { page, connect } = await newcomer(system, { expected: /status of 40[09]/ });
  const user = await connect();
  await page.open('Lists');
  await page.sees('No lists yet');
  await audit(page, 'lists-empty');

  const rows = Array.from(
    { length: 10_000 },
    (_, at) => `Ada,Marlowe${at},Agency,Client ${at} GmbH,Buyer,linkedin.com/in/ada-${at}`,
  );
  await page.press('New list');
  await page.getByLabel('File', { exact: true }).setInputFiles({
    name: 'Fair.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from(['First name,Last name,Company,Works for us at,Job title,URL', ...rows].join('\n')),
  });
  await page.press('Import');
  await page.sees('Imported 10,000 leads');
  await page.press('Undo, and change the columns');
  await page.choose('Use of Works for us at', 'Company');
  await expect.poll(() => page.getByLabel('Use of Company').inputValue(), { timeout: 30_000 }).toBe('');
  await audit(page, 'list-columns');
  await page.press('Import');
  await page.follow('Open the list');
  await page.sees('Client 24 GmbH');
  await audit(page, 'list');

  await page.enter('Search this list', 'marlowe9876');
  await page.hasRows(1);
  await page.press('Edit');
  await page.enter('Job title', 'Head of Buying');
  await audit(page, 'list-row');
  await page.press('Save');
  await page.sees('Head of Buying');
  await page.enter('Search this list', 'https://www.linkedin.com/in/ada-9875/');
  await page.sees('Marlowe9875');
  await page.press('Remove');
  await page.press('Yes, remove');
  await page.sees('9,999 leads');
  await page.press('Rename');
  await page.enter('Name', 'Spring fair');
  await page.press('Save');
  await page.getByRole('heading', { name: 'Spring fair' }).waitFor();
  await page.enter('Search this list', '');
  const [download] = await Promise.all([page.waitForEvent('download'), page.press('Export CSV')]);
  expect(readFileSync(await download.path(), 'utf8')).toContain(
    'Marlowe9876,Client 9876 GmbH,Head of Buying',
  );
  await page.press('Add leads');
  await page.enter('Or paste profile URLs', 'linkedin.com/in/one-more');
  await page.press('Import');
  await page.follow('Open the list');
  await page.sees('10,000 leads');

  for (const [source, label, value] of [
    ['A search', 'Keywords', 'engineer'],
    ['A post', 'Post URL', 'urn:li:activity:7100000000000000012'],
    ['A company', 'Company', 'linkedin.com/company/emberlock-studio'],
  ]) {
    await page.open('Lists');
    await page.press('New list');
    await page.press(source);
    await page.enter(label, value);
    if (source === 'A search') await audit(page, 'list-search');
    await page.press('Collect leads');
    await page.getByRole('button', { name: 'Edit' }).first().waitFor();
  }
  await page.open('Lists');
  await page.hasRows(4);
  await audit(page, 'lists');
  await page.enter('Search lists', 'spring');
  await page.hasRows(1);
  await page.follow('Spring fair');
  await page.press('Delete');
  await page.press('Yes, delete');
  await page.hasRows(3);

  await page.open('Do not contact');
  await page.sees('The do-not-contact list is empty');
  await page.press('Add people or companies');
  await page.enter('People', 'linkedin.com/in/ada-1\nlinkedin.com/in/ada-2');
  await page.enter('Companies', 'Fennmoor Labs');
  await page.enter('Reason', 'Customers');
  await page.press('Add');
  await page.hasRows(3);
  await audit(page, 'do-not-contact');
  await page.enter('Search', 'fennmoor');
  await page.hasRows(1);
  await page.press('Allow contact');
  await page.press('Yes, allow contact');
  await page.sees('No matching entries');
  expect((await user.get('/do-not-contact')).entries.map(({ company }) => company)).toEqual([null, null]);
});

test('a file in a local encoding is imported once its names have been chosen', async () => {
  const { page, connect } = await newcomer(system, { expected: /status of 400/ });
  const user = await connect();
  const file = { name: 'Targi.csv', mimeType: 'text/csv', buffer: inputBytes('excel-windows-1250.csv') };
  const polish = page.getByRole('radio', { name: /Małgorzata.*Central European/ });

  await page.open('Do not contact');
  await page.press('Import a file');
  await page.getByLabel('File', { exact: true }).setInputFiles(file);
  await page.press('Import');
  await polish.check();
  await page.press('Import');
  await page.sees('Imported 1 entry');
  await page.keyboard.press('Escape');

  await page.open('Lists');
  await page.press('New list');
  await page.getByLabel('File', { exact: true }).setInputFiles(file);
  await page.sees('not valid UTF-8');
  await page.sees('Ma³gorzata');
  await audit(page, 'list-encoding');
  await polish.check();
  await page.getByRole('cell', { name: 'Małgorzata' }).waitFor();
  await page.press('Import');
  await page.sees('Imported 1 lead');
  const [list] = (await user.get('/lists')).lists;
  expect((await user.get(`/lists/${list.id}/leads`)).leads).toMatchObject([{ firstName: 'Małgorzata' }]);
});

test('texts are approved and replies worked by keyboard, until nothing needs the owner', async () => {
  const { page, connect, startOutreach } = await newcomer(system, { expected: /status of 40[09]/ });
  const user = await connect();
  await connect('second');
  const people = await user.friends(3);
  const [first, second] = people;
  const steps = [
    { type: 'message', text: 'Hello {{firstName}}' },
    { type: 'wait', duration: '3d' },
    { type: 'message', text: 'Any news?' },
  ];
  const id = await startOutreach('Old friends', people, steps, { approval: true });
  await page.open('Overview');
  await page.sees('3 texts are waiting for your approval');
  await page.follow('Review');
  await page.sees('Approve these 3');
  await page.type('j', 'j', 'k', 'e', 'End', '!', 'Escape');
  await audit(page, 'approvals-keyboard');
  await page.type('Control+Enter');
  await page.sees('Approve these 2');
  await page.type('Control+Enter');
  await page.getByText('Approve these 2').waitFor({ state: 'hidden' });
  await page.type('Control+Enter');
  await eventually(
    async () =>
      (await user.get(`/campaigns/${id}/leads`)).leads.filter(({ waiting }) => waiting?.reason === 'delay')
        .length === 3,
  );
  expect((await user.world.writes()).filter(({ text }) => text.endsWith('!'))).toHaveLength(1);

  await user.world.message({ member: second.memberId, text: 'No, thank you.' });
  await user.world.message({
    member: first.memberId,
    text: 'Good to hear from you. What do you have in mind?',
  });
  await page.sync();
  await page.open('Overview');
  await page.sees('2 conversations are waiting for your reply');
  await page.follow('Reply');
  const threads = page.getByRole('navigation', { name: 'Conversations' }).getByRole('link');
  const hasThreads = (count) => expect.poll(() => threads.count(), { timeout: 30_000 }).toBe(count);
  await hasThreads(2);
  await page.type('j');
  await page.getByRole('heading', { name: first.lastName }).waitFor();
  await page.sees('Messaged');
  await page.press('Interested');
  await page.enter('Tags', 'Q3, <b>warm</b>');
  await page.type('Enter');
  await page.enter('Note', 'Call after the fair');
  await page.type('Escape', 's');
  await page.press('New saved reply');
  await page.enter('Name', 'Offer a call');
  await page.enter('Text', 'Gladly, [Name]');
  await page.press('Save');
  await page.sees('Write {{firstName}}');
  await page.enter('Text', 'Gladly, {{firstName}}. Does Tuesday suit you?');
  await page.press('Save');
  await page.sees('Offer a call');
  await audit(page, 'saved-replies');
  await page.getByRole('button', { name: 'Offer a call' }).click();
  const answer = `Gladly, ${first.firstName}. Does Tuesday suit you?`;
  await expect
    .poll(() => page.evaluate(() => document.activeElement.value), { timeout: 30_000 })
    .toBe(answer);
  expect(await page.getByLabel('exactly as typed').count()).toBe(0);
  await audit(page, 'inbox-beside');
  await page.type('Control+Enter');
  await hasThreads(1);
  await page.type('Escape', 'j');
  await page.getByRole('heading', { name: second.lastName }).waitFor();
  await page.type('e');
  await hasThreads(0);
  await eventually(async () => (await user.world.writes()).length === 4);
  expect((await user.world.writes()).at(-1)).toMatchObject({ to: first.memberId, text: answer });
  expect((await user.get(`/people/${first.memberId}`)).person).toMatchObject({
    tags: ['Q3', '<b>warm</b>'],
    note: 'Call after the fair',
    outcome: 'interested',
  });

  await page.choose('Show', 'All');
  const { name } = (await user.get('/accounts')).accounts.find(({ userId }) => userId === 'second');
  for (const [label, option, count] of [
    ['Filter by tag', 'Q3', 1],
    ['Campaign', 'Old friends', 3],
    ['Filter by outcome', 'None yet', 2],
    ['Sender', name, 0],
  ]) {
    await page.choose(label, option);
    await (count === 0 ? page.sees('No conversation matches the filters') : hasThreads(count));
    await page.choose(label, 'Any');
  }
  await page.open('Overview');
  await page.sees(/Nothing (else )?needs your attention/);
});
