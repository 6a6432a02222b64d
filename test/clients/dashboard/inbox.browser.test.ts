import { EventEmitter, once } from 'node:events';
import { expect, test } from 'vitest';
import { audit, openBrowser, says } from '../../support/browser.js';
import { eventually } from '../../support/eventually.js';
import { texts } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

/** The inbox of an account to which some people have written. They are in the order of the list. */
async function openInbox(count, expected) {
  const user = await system.account();
  const people = await user.friends(count);
  for (const { memberId } of people.toReversed())
    await user.world.message({ member: memberId, text: 'Tell me more', file: 'brief.pdf' });
  await user.sync();
  const { page } = await openBrowser({ expected });
  await page.goto(`${system.url}/#/sign-in/${user.key}`);
  await page.follow('Inbox');
  await page.sees('Your turn');
  const nameOf = ({ firstName, lastName }) => `${firstName} ${lastName}`;
  const shows = (person) => page.getByRole('heading', { name: nameOf(person) }).waitFor();
  const box = page.getByLabel(/^Reply as/);
  return {
    user,
    page,
    people,
    box,
    shows,
    open: (person) => page.follow(nameOf(person)).then(() => shows(person)),
    holds: (text) => expect.poll(() => box.inputValue(), { timeout: 30_000 }).toBe(text),
    /** Keeps back the requests that fit, until the function that it gives is called. */
    async delay(pattern) {
      const gate = new EventEmitter();
      const opened = once(gate, 'open');
      await page.route(pattern, (route) => opened.then(() => route.fallback()));
      return () => gate.emit('open');
    },
  };
}

test('a reply is in its thread until it has gone, over a reload, and the inbox says what is wrong', async () => {
  const { user, page, people, box, open, holds } = await openInbox(1, /status of (409|401|502)/);
  const pending = page.locator('.pending');
  await open(people[0]);
  expect(await page.getByRole('link', { name: 'brief.pdf' }).getAttribute('href')).toBe(
    'https://media.example/file',
  );
  await user.patch('/accounts/main', { paused: true });
  await box.fill('Stuck');
  await page.press('Send');
  await pending.waitFor();
  await page.reload();
  await pending.getByText('The whole account is paused').waitFor();
  // After a reload the form has a new idempotency key, as a second tab would.
  await box.fill('Stuck');
  await page.press('Send');
  await holds('');
  expect((await user.get('/actions?status=queued')).actions).toHaveLength(1);
  await audit(page, 'inbox-pending');
  await page.follow('Overview');
  await page.sees('1 message cannot continue');
  await page.goBack();
  await page.press('Cancel');
  await pending.waitFor({ state: 'hidden' });

  await user.patch('/accounts/main', { paused: false });
  await user.fault({ operation: 'send_message', effect: { type: 'status', status: 400 } });
  await user.send('POST', '/send', { profileUrl: people[0].memberId, message: 'Refused at first' });
  await page.press('Retry');
  await pending.waitFor({ state: 'hidden' });
  await eventually(async () => (await texts(user)).length > 0);
  expect(await texts(user)).toEqual(['Refused at first']);

  await user.signOut();
  await page.press('Sync now');
  await page.sees('no new messages arrive');
});

test('the keyboard keeps its place on a slow network, and filters and dismissals outlast a reload', async () => {
  const { user, page, people, shows, open, holds, delay } = await openInbox(4, /status of 404/);
  await open(people[1]);
  const release = await delay('**/api/conversations/**');
  await page.keyboard.type('jrHello');
  await shows(people[2]);
  await holds('Hello');
  release();
  await page.keyboard.press('Control+Enter');
  await page
    .getByRole('navigation', { name: 'Conversations' })
    .getByRole('link')
    .first()
    .getByText('You: Hello')
    .waitFor();
  expect(await user.world.writes()).toMatchObject([{ to: people[2].memberId, text: 'Hello' }]);
  await page.keyboard.press('Escape');
  await page.keyboard.press('j');
  await shows(people[3]);

  await page.keyboard.press('e');
  await page.sees('Needs a reply');
  const show = page.getByLabel('Show', { exact: true });
  await show.selectOption('dismissed');
  await page.enter('Search messages', 'more');
  await page.follow('Overview');
  await page.goBack();
  await page.reload();
  expect([await show.inputValue(), await page.getByLabel('Search messages').inputValue()]).toEqual([
    'dismissed',
    'more',
  ]);
  await page.press('Needs a reply');
  await page.sees('No conversation matches the filters');

  await show.selectOption({ label: 'All' });
  await open(people[0]);
  await page.getByRole('log').getByText('Tell me more').waitFor();
  await page.follow('Overview');
  await user.delete(`/people/${people[0].memberId}`);
  await page.goBack();
  await page.sees('There is no such conversation');
  expect(await page.getByRole('log').count()).toBe(0);
});

test('a draft outlasts a reload, a lost response and a slow send, and is sent once', async () => {
  const { user, page, people, box, open, holds, delay } = await openInbox(2, /ERR_FAILED/);
  await open(people[0]);
  await box.fill('Once only');
  await page.reload();
  await holds('Once only');
  await page.route('**/api/send', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await page.press('Send');
  await says(page.getByRole('alert'), /may still have succeeded.*safe to try again/);
  await open(people[1]);
  await page.reload();
  await open(people[0]);
  await page.press('Send');
  await holds('');
  expect(await texts(user)).toEqual(['Once only']);

  const endSend = await delay('**/api/send');
  await box.fill('Slow');
  await page.keyboard.press('Control+Enter');
  await page.keyboard.type(' With a file');
  endSend();
  await holds('With a file');

  const endUpload = await delay('**/api/attachments?name=*');
  const file = { name: 'plan.pdf', mimeType: 'application/pdf', buffer: Buffer.from('%PDF-1.4') };
  await page.getByLabel('Attach a file').setInputFiles(file);
  await open(people[1]);
  endUpload();
  await eventually(async () => (await user.get('/attachments')).attachments.length === 1);
  await open(people[0]);
  await page.press('Send');
  await holds('');
  expect(await user.world.writes()).toMatchObject([
    { text: 'Once only' },
    { text: 'Slow' },
    { text: 'With a file', files: [{ name: 'plan.pdf' }] },
  ]);

  await page.route('**/api/attachments?name=*', (route) => route.abort());
  await page.getByLabel('Attach a file').setInputFiles(file);
  await box.fill('See the file');
  await page.press('Send');
  await page.sees('Nothing was sent');
});

test('a reply can be scheduled and cancelled, and a conversation snoozed', async () => {
  const { user, page, people, box, open, holds } = await openInbox(1);
  await open(people[0]);
  await page.press('Snooze');
  await page.getByLabel('Show it again').selectOption('1w');
  await page.press('Snooze conversation');
  await page.sees(/^Snoozed: /);
  await page.press('End snooze');
  await page.sees('Your turn');

  await box.fill('Any news?');
  await page.getByLabel('When').selectOption('2w');
  await audit(page, 'inbox-schedule');
  await page.press('Schedule');
  await page.sees(/unless they write first\.$/);
  await holds('');
  expect(await page.getByLabel('When').inputValue()).toBe('');
  await page.press('Scheduled messages');
  await page.getByRole('dialog').getByText('Any news?').waitFor();
  await audit(page, 'inbox-scheduled');
  await page.press('Cancel', page.getByRole('dialog'));
  await page.sees('No scheduled messages');
  expect(await texts(user)).toEqual([]);
});

test('a campaign can be started and paused until a time', async () => {
  const user = await system.account();
  const steps = [{ type: 'wait', duration: '2d' }];
  const { id } = await user.outreach(await user.friends(1), steps, { draft: true });
  const { page } = await openBrowser();
  await page.goto(`${system.url}/#/sign-in/${user.key}`);
  await page.follow('Campaigns');
  await page.getByRole('link', { name: 'Outreach', exact: true }).click();
  await page.press('Start later');
  await page.press('Schedule the start');
  await page.press('Start now');
  await eventually(async () => (await user.progress(id)).status === 'running');
  await page.press('Pause until…');
  await page.getByLabel('When to resume').selectOption('time');
  const year = new Date().getFullYear() + 1;
  await page.getByLabel('Date and time').fill(`${year}-06-15T12:00`);
  await audit(page, 'campaign-pause-until');
  await page.press('Pause until then');
  await page.sees(/Paused by the owner/);
  expect((await user.progress(id)).waiting.until).toContain(`${year}-06-1`);
});
