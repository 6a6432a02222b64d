import { expect, test } from 'vitest';
import { audit, says } from '../../support/browser.js';
import { newcomer, stepAt } from '../../support/clicks.js';
import { eventually } from '../../support/eventually.js';
import { INVITE, texts, url } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const rowOf = (page, { lastName, firstName }) =>
  page.getByRole('row').filter({ hasText: `${firstName} ${lastName}` });

test('a draft is started, changed while it runs and copied, and its leads are fixed, paused and resumed', async () => {
  const { page, connect, upload } = await newcomer(system, { expected: /status of 40[09]/ });
  const user = await connect();
  const [paused, replier, lacking] = await user.friends(3);
  const row = (person, topic) => `${url(person)},${person.firstName},${person.lastName},${topic}`;
  await upload([
    'URL,First name,Last name,Shared topic',
    row(paused, 'tea'),
    row(replier, 'jazz'),
    row(lacking, ''),
  ]);
  await page.enter('Name', 'Spring');
  await page.press('Remove');
  await page.press('Move down');
  await page.enter('Text', 'On {{sharedTopik}}');
  await page.enter('Duration', '3 days');
  await page.pick('Add step', 'Message');
  await stepAt(page, 2).getByLabel('Text').fill('Last');
  await page.enter('Maximum leads per company', '5');
  await page.getByLabel('stop writing to their colleagues').check();
  await page.press('Preview');
  await stepAt(page, 0).getByRole('alert').getByText('There is no variable "sharedTopik"').waitFor();
  await page.enter('Text', 'On {{sharedTopic}}');
  const slowPreview = new Promise((resolve) =>
    page.route('**/api/campaigns/preview?*', resolve, { times: 1 }),
  );
  await page.press('Preview');
  const preview = await slowPreview;
  await page.getByRole('button', { name: 'Save as draft', disabled: true }).waitFor();
  await preview.continue();
  await page.press('Save as draft');
  await page.sees('does nothing until it is started');
  await page.sees('On tea');
  await audit(page, 'draft');
  expect(await user.world.writes()).toEqual([]);

  await page.press('Start campaign');
  await page.sees('Funnel');
  await rowOf(page, lacking).getByLabel('Shared topic').fill('maps');
  expect(await page.getByRole('button', { name: 'Settle held leads' }).count()).toBe(0);
  await audit(page, 'lacking');
  await page.press('Use this');
  await eventually(async () => (await texts(user)).length === 3);
  await page.press('Timeline', rowOf(page, paused));
  await page.sees('Next: Wait, then Message');
  await page.type('Escape');
  await page.press('Pause', rowOf(page, paused));
  await page.enter('Until', `${new Date().getFullYear() + 2}-03-02`);
  await page.press('Pause this lead');
  await rowOf(page, paused).getByText('Paused by the owner').waitFor();
  await user.world.message({ member: replier.memberId, text: 'Ask me later' });
  await page.sync();
  await page.goBack();
  await page.press('Resume', rowOf(page, replier));
  await page.press('Yes, resume');
  await rowOf(page, replier).getByText('Active').waitFor();

  const [{ id }] = (await user.get('/campaigns')).campaigns;
  await connect('second');
  await page.goBack();
  await page.follow(/^Edit$/);
  await page.press('Remove', stepAt(page, 1));
  await page.press('Remove');
  await page.pick('Add step', 'Message');
  await stepAt(page, 1).getByLabel('Text').fill('Added');
  await page.press('Move up');
  await page.press('Move down');
  await page.getByRole('group', { name: 'Senders' }).getByRole('checkbox', { checked: false }).click();
  // A colleague's change, which the form must not undo.
  await user.patch(`/campaigns/${id}`, { cooldownDays: 30 });
  await page.press('Preview');
  await page.sees('This change affects 3 leads');
  await audit(page, 'edit');
  await page.press('Save changes');
  await page.sees('Removed from the sequence');
  await eventually(async () => (await texts(user)).length === 7);
  expect((await user.world.writes()).filter(({ to }) => to === paused.memberId)).toHaveLength(1);
  await audit(page, 'edited');
  await page.press('Resume', rowOf(page, paused));
  expect((await user.ended(id)).result).toEqual({ completed: 3 });
  expect(
    (await user.world.writes()).filter(({ to }) => to === lacking.memberId).map(({ text }) => text),
  ).toEqual(['On maps', 'Last', 'Added']);

  await page.press('Duplicate');
  await page.sees('Edit Spring (copy)');
  const [copy] = (await user.get('/campaigns?status=draft')).campaigns;
  expect((await user.get(`/campaigns/${copy.id}`)).campaign).toMatchObject({
    senders: ['main', 'second'],
    settings: { cooldownDays: 30, maxPerCompany: 5, stopCompanyOnReply: true },
  });
  await page.follow('The campaign');
  await page.sees('What each lead would get');
  await page.press('Delete');
  await page.press('Yes, delete');
  await page.getByRole('heading', { name: 'Campaigns', level: 1 }).waitFor();
  expect((await user.get('/campaigns')).campaigns).toHaveLength(1);
});

test("the preview of a long list shows a problem first and reaches the last, and a crawl's draft keeps to its search's place", async () => {
  const { page, connect, upload } = await newcomer(system, { expected: /status of 40[09]/ });
  const user = await connect();
  const rows = Array.from(
    { length: 1000 },
    (_, row) => `linkedin.com/in/lead-${row},Ada,Row${row},${row === 900 ? '' : 'Hello'}`,
  );
  await upload(['URL,First name,Last name,Opener', ...rows]);
  await page.enter('Name', 'Many');
  await page.enter('Text', '{{opener}} again');
  await page.press('Preview');
  await page.sees('Leads with a problem are listed first');
  expect(await page.getByRole('row').nth(1).textContent()).toContain('Row900');
  await audit(page, 'many-leads');
  await page.enter('Opener', 'Ahoy');
  await page.press('Use this');
  await page.getByText('Row900').waitFor({ state: 'hidden' });
  await page.press('Next');
  await page.sees('Ada Row10');
  await page.enter('Find a lead', 'row900');
  await page.sees('Ahoy again');

  await page.follow(/Campaigns$/);
  await page.follow('New crawl');
  await page.enter('Name', 'Nearby');
  await page.enter('Location', 'Port');
  await page
    .getByRole('option', { name: /^Porto/ })
    .first()
    .click();
  await page.enter('Must not match', 'recruiter');
  await audit(page, 'crawl-place');
  await page.press('Save as draft');
  await page.sees('does nothing until it is started');
  const [{ id }] = (await user.get('/campaigns')).campaigns;
  // What a program has set, and the form does not show.
  const { settings } = (await user.get(`/campaigns/${id}`)).campaign;
  const search = { ...settings.search, network: ['F', 'S', 'O'] };
  await user.put(`/campaigns/${id}`, { ...settings, search, type: 'crawl', name: 'Near', maxFrontier: 77 });
  await page.getByRole('heading', { name: 'Near', exact: true }).waitFor();
  await page.follow(/^Edit$/);
  await page.sees('also filters by: degree of connection');
  await page.enter('Maximum profiles', '2');
  await audit(page, 'crawl-draft');
  await page.press('Start crawl');
  await page.sees('2 of 2 profiles read');
  await page.sees(/^Outside the location$/);
  expect((await user.get(`/campaigns/${id}`)).campaign.settings).toMatchObject({
    keepToPlace: true,
    maxFrontier: 77,
    match: { exclude: ['recruiter'] },
    search: { location: 'Porto', network: ['F', 'S', 'O'] },
  });
});

test('the owner decides what happens to unconfirmed messages, to notes and to approved texts', async () => {
  const { page, connect } = await newcomer(system, { expected: /status of 40[09]/ });
  const user = await connect('main', { pace: ['fast', { confirmMinutes: 0.02 }] });
  await user.fault({ operation: 'send_message', times: 3, effect: { type: 'reset' } });
  const [first, ...others] = await user.friends(3);
  const lose = (one) => user.post('/send', { profileUrl: one.memberId, message: 'Lost' });
  await lose(first);
  await page.open('Approvals');
  await page.sees('Mark as not sent');
  await Promise.all(others.map(lose));
  await eventually(async () => (await user.get('/actions?status=unconfirmed')).actions.length === 3);
  await says(page.getByRole('main'), /Show 2 more unconfirmed/);
  expect.soft(await page.locator('[data-item]').count()).toBe(1);
  await page.press('Show 2 more unconfirmed');
  await page.sees('Select all 3');
  await audit(page, 'many-unconfirmed');
  await page.getByRole('button', { name: 'Mark as not sent' }).first().dblclick({ delay: 150 });
  await page.getByLabel('Select all 2').check();
  expect.soft(await page.locator('[data-item]').count()).toBe(3);
  await page.press('Send 2 again');
  await eventually(async () => (await texts(user)).length === 2);

  const campaign = await user.outreach(await user.strangers(1), [INVITE], { approval: true });
  const { id } = await eventually(async () => (await user.get('/approvals')).approvals[0]);
  await user.patch('/accounts/main', { paused: true });
  await page.goto(`${system.url}/#${campaign.path}`);
  await page.follow(/^Edit$/);
  await page.enter('Note', 'Another note');
  await page.choose(
    "When LinkedIn's limit on notes is reached",
    'Invite without the note, unless the note was approved',
  );
  await page.press('Preview');
  await page.sees('only a few invitation notes a month');
  await user.post(`/approvals/${id}`, { decision: 'approve' });
  await page.press('Save changes');
  await says(page.dialog(), /someone has approved 1 text that this edit changes/);
  expect((await user.get(`/actions/${id}`)).action.status).toBe('queued');
  await page.press('Close', page.dialog());
  await page.press('Preview');
  await page.sees('Need approval again');
  await page.press('Save, and send the approved texts unchanged');
  await page.sees('Funnel');
  expect((await user.get(campaign.path)).campaign.steps).toMatchObject([
    { onNoteLimit: 'send_without_note' },
  ]);
  await user.patch('/accounts/main', { paused: false });
  await eventually(async () => (await user.get(`/actions/${id}`)).action.status === 'completed');
});
