import { expect, test } from 'vitest';
import { audit, openBrowser, says } from '../../support/browser.js';
import { eventually } from '../../support/eventually.js';
import { INVITE, message, texts, url } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

async function signedIn(user, path) {
  const { page } = await openBrowser({ expected: /status of 40[09]|ERR_FAILED/ });
  await page.goto(`${system.url}/#/sign-in/${user.key}`);
  await page.getByRole('navigation').first().waitFor();
  await page.goto(`${system.url}/#${path}`);
  return page;
}
const agentOf = async (user) =>
  user.withKey((await user.post('/keys', { scope: 'write_with_approval' })).apiKey);
const waiting = async (user) => (await user.get('/approvals?order=asc')).approvals;
const waitingFor = (user, count) =>
  eventually(async () => {
    const approvals = await waiting(user);
    return approvals.length === count && approvals;
  });
const cardOf = (page, { id }) => page.locator(`[data-item="${id}"]`);
const placesOf = (page) =>
  page.locator('[data-item]').evaluateAll((cards) => cards.map((card) => card.offsetTop));

test('the queue stands still, keeps an edit, and approves only what it shows', async () => {
  const user = await system.account();
  const agent = await agentOf(user);
  await user.outreach(await user.strangers(6), [INVITE], { approval: true });
  const [approved, rejected, cleared, tooLong, edited, elsewhere] = await waitingFor(user, 6);
  const page = await signedIn(user, '/approvals');
  await cardOf(page, edited).getByLabel('Text').fill('My own words');
  await page.reload();
  expect(await cardOf(page, edited).getByLabel('Text').inputValue()).toBe('My own words');
  await cardOf(page, cleared).getByLabel('Text').fill('');
  await cardOf(page, tooLong).getByLabel('Text').fill('long '.repeat(50));

  const places = await placesOf(page);
  await cardOf(page, approved).getByRole('button', { name: 'Approve' }).dblclick({ delay: 120 });
  await cardOf(page, approved).getByText('Approved.').waitFor();
  await cardOf(page, rejected)
    .getByRole('button', { name: 'Reject and end the lead' })
    .dblclick({ delay: 120 });
  await cardOf(page, rejected).getByText('The lead has ended').waitFor();
  await user.post(`/approvals/${elsewhere.id}`, { decision: 'reject' });
  await cardOf(page, elsewhere).getByText('Rejected by').waitFor();
  await page.press('Approve these 3');
  const late = (await agent.post('/post', { text: 'Unread' })).action;
  await page.sees('1 more waiting');
  expect(await placesOf(page)).toEqual(places);

  await page.press('Yes, approve these 3');
  await page.sees('Approved 2 of 3');
  expect(await page.dialog().getByRole('alert').textContent()).toMatch(
    new RegExp(`${tooLong.person.name}.*249 characters`),
  );
  await page.press('Close');
  await audit(page, 'review-queue');
  await eventually(async () => (await texts(user)).length === 3);
  expect(new Set(await texts(user))).toEqual(new Set([approved.text, null, 'My own words']));
  expect((await waiting(user)).map(({ id }) => id)).toEqual([tooLong.id, late.id]);
  await page.enter('Find a person', tooLong.person.profileUrl);
  await cardOf(page, approved).waitFor({ state: 'detached' });
  await cardOf(page, tooLong).waitFor();
  await says(page.locator('.review-bar'), /1 to review here$/);

  await page.getByLabel('Type').selectOption('post');
  await page.reload();
  await cardOf(page, late).waitFor();
  expect(await placesOf(page)).toHaveLength(1);
});

test('a draft comes back with the new message and the edit, and a long queue says how many are left', async () => {
  const user = await system.account();
  const agent = await agentOf(user);
  const [person] = await user.friends(1);
  await user.world.message({ member: person.memberId, text: 'What does it cost?' });
  await user.sync();
  const { action } = await agent.post('/send', { profileUrl: person.memberId, message: 'It is 100' });
  const page = await signedIn(user, '/approvals');
  await page.sees('What does it cost?');
  await page.enter('Text', 'For you, 90');
  await user.world.message({ member: person.memberId, text: 'Never mind' });
  await user.sync();
  await cardOf(page, action).getByText('Not sent: the conversation has new messages').waitFor();
  await page.press('Show more');
  await page.sees('Never mind');
  expect(await page.getByLabel('Text').inputValue()).toBe('For you, 90');
  await audit(page, 'review-conversation');

  await page.route('**/api/approvals/*', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await page.press('Approve');
  await page.sees('Approved by');
  await eventually(async () => (await texts(user)).length === 1);
  expect(await texts(user)).toEqual(['For you, 90']);

  await user.post('/writes/hold');
  await Promise.all(Array.from({ length: 27 }, (_, index) => agent.post('/post', { text: `Post ${index}` })));
  await page.press('Show more');
  await page.press('Approve these 25');
  await page.press('Yes, approve these 25');
  await page.sees('0 to review here, and 2 more waiting');
  await page.press('Show more');
  await page.sees('Approve these 2');
});

test('a card says when its approval has lapsed or its edit was not used, and a clash of sequences shows the other', async () => {
  const user = await system.account();
  const campaign = await user.outreach(await user.strangers(3), [INVITE], { approval: true });
  const path = `/campaigns/${campaign.id}`;
  const [mine, theirs, unseen] = await waitingFor(user, 3);
  await user.patch('/accounts/main', { paused: true });
  const page = await signedIn(user, '/approvals');
  await page.press('Approve', cardOf(page, mine));
  await cardOf(page, theirs).getByLabel('Text').fill('My own words');
  await user.post(`/approvals/${theirs.id}`, { decision: 'approve' });
  await cardOf(page, theirs).getByText('Approved by').waitFor();
  expect.soft(await cardOf(page, theirs).getByRole('status').textContent()).toContain('without your edit');

  // The page first hears of the last approval once the edit has undone it.
  const before = await user.send('GET', '/approvals');
  await page.route('**/api/approvals?*', (route) => route.fulfill({ json: before }));
  await user.post(`/approvals/${unseen.id}`, { decision: 'approve' });
  await user.patch(path, { steps: [{ type: 'invite', note: 'A new note' }] });
  await waitingFor(user, 3);
  await page.unrouteAll();
  await page.sees('3 more waiting');
  await expect
    .poll(() => page.locator('[data-item] b[role=status]').allTextContents(), { timeout: 30_000 })
    .toEqual(Array(3).fill(expect.stringMatching(/^Not sent: its text has changed/)));

  await page.goto(`${system.url}/#${path}/edit`);
  await page.enter('Note', 'My note');
  await user.patch(path, { steps: [{ id: null, type: 'visit' }, message('Their message')] });
  await page.sees('Someone else changed “Sequence”');
  expect(await page.getByRole('alert').textContent()).toMatch(
    /1\. Visit the profile\s+2\. Message: Their message/,
  );
});

test('cards and rows say what is paused, and follow an approved text until it is sent or stopped', async () => {
  const user = await system.account();
  const people = await user.friends(3);
  const campaign = await user.outreach(people, [message('Hello')], { approval: true });
  const [answered, cancelled, sent] = await waitingFor(user, 3);
  const page = await signedIn(user, '/approvals');
  await cardOf(page, sent).waitFor();
  const places = await placesOf(page);
  await user.post(`${campaign.path}/pause`);
  await user.patch('/accounts/main', { paused: true });
  await says(cardOf(page, sent), /Account paused.*Campaign paused/);
  await page.press('Approve these 3');
  await page.press('Yes, approve these 3');
  await says(cardOf(page, sent), /Approved\. Not sent yet/);
  await user.post(`/actions/${cancelled.id}/cancel`);
  await says(cardOf(page, cancelled), /Not sent: .*cancelled/);
  await user.patch('/accounts/main', { paused: false });
  await user.world.message({ member: answered.person.memberId, text: 'No need to write' });
  await user.sync();
  await says(cardOf(page, answered), /Not sent: they replied “No need to write”/);
  expect(await placesOf(page)).toEqual(places);

  const tab = await page.context().newPage();
  await tab.goto(`${system.url}/#${campaign.path}`);
  const rowOf = ({ person }) => tab.getByRole('row').filter({ hasText: person.name });
  await says(rowOf(answered), /They wrote: “No need to write”/);
  await says(rowOf(sent), /Campaign paused.*Keep paused/);
  expect.soft(await rowOf(sent).textContent()).not.toContain('Active');
  await tab.goto(`${system.url}/#/`);
  await says(tab.getByRole('main'), /The inbox of .* is paused.*"Outreach" is paused/);
  await tab.close();
  await user.post(`${campaign.path}/resume`);
  await says(cardOf(page, sent), /Approved\. It has been sent/);
  expect(await texts(user)).toEqual(['Hello']);
});

test('the preview of an edit stores nothing, and switching approval off asks about the texts that wait', async () => {
  const user = await system.account();
  const [lacking, other] = await user.friends(2);
  const file = `URL,Topic\n${url(lacking)},\n${url(other)},tea`;
  const campaign = await user.outreach(file, [message('On {{topic}}')], { approval: true });
  await campaign.lead(lacking, 'held');
  await waitingFor(user, 1);
  const page = await signedIn(user, `/campaigns/${campaign.id}/edit`);
  await page.getByLabel('Let me approve').uncheck();
  await page.press('Preview');
  await page.enter('Topic', 'maps');
  await page.press('Use this');
  await page.sees('On maps');
  expect((await user.get(`/lists/${campaign.listId}/leads`)).leads[0].fields).toEqual({});

  await page.reload();
  await page.press('Preview');
  await page.sees('On maps');
  await audit(page, 'preview-corrections');
  await page.press('Save changes');
  await page.dialog().getByText('On tea').waitFor();
  await page.press('Save, and send 1 text');
  await user.ended(campaign.id);
  expect((await texts(user)).sort()).toEqual(['On maps', 'On tea']);
});
