import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { audit, openBrowser } from '../../support/browser.js';
import { eventually } from '../../support/eventually.js';
import { startReceiver } from '../../support/servers.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem({ environment: { ANDANTE_TEMPORAL_UI_URL: 'http://127.0.0.1:8233' } });
const MARKUP = '<img src=x onerror=alert(1)> Yes, <b>gladly</b>';

async function signedIn(...keys) {
  const browser = await openBrowser();
  await browser.page.goto(`${system.url}/#/sign-in/${keys.join('/')}`);
  return browser;
}

async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.press(button)]);
  return readFileSync(await download.path(), 'utf8');
}

test('a new user signs in, connects an account and sets its pace', async () => {
  const { key } = await system.tenant();
  const { page, errors } = await openBrowser();
  const response = await page.goto(system.url);
  expect(response.headers()['content-security-policy']).toMatch(/default-src 'none'; script-src 'self';/);
  await page.enter('API key', 'voy_wrong');
  await page.keyboard.press('Enter');
  await page.sees('This API key is unknown');
  expect(errors.splice(0)).toEqual([expect.stringContaining('401')]);
  await audit(page, 'sign-in');
  await page.enter('API key', key);
  await page.keyboard.press('Enter');
  await page.sees('Welcome to Andante');
  await audit(page, 'welcome');
  await page.follow('Accounts');
  const { cookies } = await system.sandbox.signIn({ member: 500 });
  await page.getByText('Or paste the cookies').click();
  await page.enter('Cookies', cookies);
  await page.press('Connect');
  await page.sees('Warming up');
  await page.press('Pace');
  await page.enter('Messages', '9000');
  await page.enter('From', 'morning');
  await page.press('Save');
  await page.sees('Enter a time such as');
  expect(await page.locator(':focus').getAttribute('name')).toBe('from');
  expect(errors.splice(0)).toEqual([expect.stringContaining('400')]);
  await audit(page, 'pace');
  await page.enter('Messages', '40');
  await page.enter('From', '8:30am');
  await page.press('Save');
  await page.sees('08:30–18:00');
  await page.press('Pace');
  for (const label of ['From', 'To']) await page.enter(label, '');
  await page.press('Save');
  await page.sees('Mon, Tue, Wed, Thu, Fri, 00:00–24:00');
  await audit(page, 'accounts');
  await page.press('Sign out');
  await page.sees('An API key starts with voy_');
});

test('outreach, from an upload to an answered reply', async () => {
  const user = await system.account({ inbox: 'running', history: { threads: 8 } });
  const { page } = await signedIn((await system.tenant({ sandbox: false })).key, user.key);
  await page.press('Try the sandbox');
  await page.follow('New outreach');
  expect(page.url()).not.toContain('voy_');

  const people = await user.strangers(6);
  const rows = people.map(
    ({ firstName, lastName, publicId }) => `${firstName};${lastName};linkedin.com/in/${publicId}`,
  );
  await page.press('Upload a list');
  await page.getByLabel('File', { exact: true }).setInputFiles({
    name: 'Conference.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from(['First name;Last name;URL', ...rows, 'No;Address;'].join('\r\n')),
  });
  await page.press('Import');
  await page.sees('Imported 6 leads and skipped 1 row');
  await page.enter('Name', 'Conference follow-up');
  await page.press('Add an A/B variant');
  await page.enter('Note B', 'Hello {{firstName}}, we nearly met last week.');
  await page.getByLabel('Let me approve').check();
  await page.press('Preview');
  await page.sees(`Thanks for connecting, ${people[0].firstName}.`);
  await audit(page, 'preview');
  expect(await user.world.writes()).toEqual([]);

  await page.press('Start campaign');
  await page.press('Pause');
  await page.sees('Paused until it is resumed');
  const [campaign] = (await user.get('/campaigns')).campaigns;
  expect(campaign.status).toBe('paused');
  expect(await page.getByRole('link', { name: 'Open in Temporal' }).getAttribute('href')).toContain(
    campaign.workflowId,
  );
  await page.press('Resume');
  await eventually(async () => (await user.get('/approvals')).approvals.length === 6);
  await page.follow('Overview');
  await page.sees('6 texts are waiting for your approval');
  await audit(page, 'overview');
  await page.follow('Review');
  await page.sees('Approve these 6');
  await audit(page, 'approvals');
  await page.enter('Text', 'A note of my own');
  await page.press('Approve');
  await page.sees('Approve these 5');
  await page.getByLabel('Text', { exact: true }).last().fill('Edited, and approved with the rest');
  await page.press('Approve these 5');
  await page.press('Yes, approve these 5');
  await eventually(async () => (await user.world.writes()).length === 6);
  expect((await user.world.writes()).filter(({ text }) => text === 'A note of my own')).toHaveLength(1);
  expect((await user.world.writes()).filter(({ text }) => text.startsWith('Edited, and'))).toHaveLength(1);

  for (const { memberId } of people.slice(0, 3)) await user.world.accept({ member: memberId });
  await user.world.message({ member: people[0].memberId, text: MARKUP });
  await page.follow('Inbox');
  await page.press('Sync now');
  await page.follow(MARKUP);
  await page.getByRole('log').getByText(MARKUP).waitFor();
  await page.getByLabel('Reply as').fill('Does Tuesday suit you?');
  await page.getByRole('button', { name: 'Send' }).dblclick();
  await page.locator('.bubble:not(.pending)').getByText('Does Tuesday suit you?').waitFor();
  expect((await user.world.writes()).filter(({ kind }) => kind === 'message')).toMatchObject([
    { to: people[0].memberId, text: 'Does Tuesday suit you?' },
  ]);
  await audit(page, 'inbox');

  await page.goto(`${system.url}/#/campaigns/${campaign.id}`);
  const replied = page
    .getByRole('row')
    .filter({ hasText: people[0].lastName })
    .filter({ hasText: 'Replied' });
  await replied.waitFor();
  await audit(page, 'campaign');
  await page.press('Timeline', replied);
  await page.dialog().getByText('Invited').waitFor();
  expect(await page.dialog().getByRole('link', { name: 'Open in Temporal' }).getAttribute('href')).toMatch(
    /\/workflows\/lead-/,
  );
  await audit(page, 'timeline');
  await page.keyboard.press('Escape');
  await page.follow(/^Edit$/);
  await page.enter('Text', 'Good to meet you, {{firstName}}.');
  await page.press('Preview');
  await page.press('Save changes');
  await eventually(async () =>
    (await user.get(`/campaigns/${campaign.id}`)).campaign.settings.steps[2].text.startsWith('Good'),
  );
  await page.press('Cancel');
  await page.press('Yes, cancel');
  expect((await user.ended(campaign.id)).status).toBe('cancelled');
});

test('the preview shows what was cleaned, and held leads are settled', async () => {
  const user = await system.account();
  const { page } = await signedIn(user.key);
  const people = await user.strangers(3);
  const rows = people.map(({ publicId }) => `Dr. med. TOBIAH;Wrenfield;linkedin.com/in/${publicId}`);
  await page.follow('New outreach');
  await page.press('Upload a list');
  await page.getByLabel('Or paste profile URLs').fill(['First name;Last name;URL', ...rows].join('\n'));
  await page.press('Import');
  await page.sees('Imported 3 leads');
  await page.enter('Name', 'Wrong rows');
  await page.press('Preview');
  await page.sees('firstName: “Tobiah”, cleaned from “Dr. med. TOBIAH”');
  await audit(page, 'cleaned');

  await page.press('Start campaign');
  for (const { lastName } of people) await page.sees(new RegExp(`that profile belongs to .*${lastName}`));
  await audit(page, 'held');
  await page.press('Timeline');
  await audit(page, 'held-lead');
  await page.keyboard.press('Escape');
  await page.press('Trust the list');
  await eventually(async () => (await user.world.writes()).length === 1);
  await page.press('Settle held leads');
  await page.getByLabel('Leads whose profile shows').selectOption('name_mismatch');
  await page.press('Settle leads');
  await eventually(async () => (await user.world.writes()).length === 3);
  expect((await user.world.writes()).filter(({ text }) => text.includes('Tobiah'))).toHaveLength(1);
});

test('a crawl, its people, and a dossier', async () => {
  const user = await system.account();
  const { page } = await signedIn(user.key);
  await page.follow('New crawl');
  await page.enter('Name', 'Engineers');
  await page.enter('Keywords', 'engineer');
  await page.enter('Must match', 'engineer, engineering');
  await page.enter('Maximum profiles', '8');
  await audit(page, 'new-crawl');
  await page.press('Start crawl');
  await page.sees('Completed');
  await audit(page, 'crawl');
  await page.follow(/^Campaigns$/);
  await page.sees('8 of 8');
  await audit(page, 'campaigns');

  const [{ lastName }] = (await user.get('/people?hasProfile=true')).people;
  await page.follow('People');
  await page.sees('Details');
  await audit(page, 'people');
  await page.enter('Search people', lastName);
  const exported = (await downloaded(page, 'Export CSV')).trim().split('\n').slice(1);
  expect(exported.map((line) => line.includes(lastName))).toEqual(
    (await user.get(`/people?q=${lastName}`)).people.map(() => true),
  );
  await page.press('Details', page.getByRole('row').filter({ hasText: /just now|minutes? ago/ }));
  await page.sees('Education');
  await audit(page, 'person');
  await page.keyboard.press('Escape');

  await page.follow('Dossiers');
  await page.getByLabel('Company').pressSequentially('Foxgl');
  await page.getByRole('option', { name: 'Foxglove Systems' }).waitFor();
  await audit(page, 'picker');
  await page.getByRole('option', { name: 'Foxglove Systems' }).click();
  expect((await user.requests('geo_typeahead')).length).toBeLessThan(3);
  await page.press('Build dossier');
  expect(await downloaded(page, 'Download report')).toContain('<h1>Foxglove Systems</h1>');
  await page.sees('By seniority');
  await audit(page, 'dossier');
  await page.follow(/^Dossiers$/);
  await page.sees('Completed');
  await page.press('Add several');
  await page.enter('Companies', 'larkspur.example\nLarkspur Labs');
  await audit(page, 'dossiers-several');
  await page.press('Build dossiers');
  await page.sees('Choose the right company');
  await page.getByRole('row', { name: /Larkspur Labs, Inc.*Completed/ }).waitFor();
  await audit(page, 'dossiers');
  await page.follow('Compare');
  await page.getByRole('row', { name: /Larkspur Labs, Inc/ }).waitFor();
  expect(await downloaded(page, 'Download CSV')).toContain('Foxglove Systems');
  await audit(page, 'dossiers-comparison');
});

test('what needs the owner is shown and fixed: a session, an unconfirmed send, a webhook, a key', async () => {
  const user = await system.account();
  const { page, errors, context } = await signedIn(user.key);
  const receiver = await startReceiver((_request, count) => ({
    status: count === 1 ? 410 : 200,
    body: MARKUP,
  }));
  await page.follow('Webhooks');
  await page.press('Add a webhook');
  await page.enter('URL', receiver.url);
  await page.enter('Secret', 'a-secret-of-some-length');
  await audit(page, 'new-webhook');
  await page.press('Add');
  await page.press('Test');
  await page.sees(MARKUP);
  await audit(page, 'webhooks');

  await user.fault({ operation: 'post', effect: { type: 'lose_answer' } });
  await user.send('POST', '/post', { text: 'We are hiring.' });
  await user.signOut();
  await user.send('GET', `/profile/${user.publicId}`);
  await page.follow('Overview');
  for (const text of [
    "has ended, so the account's work has stopped",
    '1 send could not be confirmed',
    'is disabled',
  ])
    await page.sees(text);
  await audit(page, 'needs-you');
  await page.follow('Settle');
  await page.sees('We are hiring.');
  await audit(page, 'unconfirmed');
  await page.press('Mark as sent');
  await page.follow('Webhooks');
  await page.press('Enable');
  await page.follow('Accounts');
  await page.press('Renew');
  await page.enter('Cookies', await user.cookies());
  await page.press('Renew', page.dialog());
  await page.dialog().waitFor({ state: 'hidden' });
  await page.follow('Overview');
  await page.sees(/Nothing (else )?needs your attention/);

  await page.follow('Keys');
  await page.enter('Name', 'Assistant');
  await page.getByLabel('Scope').selectOption('write_with_approval');
  await page.press('Create key');
  const made = await page.locator('.secret').textContent();
  await audit(page, 'keys');
  expect((await user.withKey(made).get('/tenant')).keyScope).toBe('write_with_approval');

  await context.route('**/api/**', (route) => route.abort());
  await page.follow('Campaigns');
  await page.sees('No Andante API responds');
  await context.unroute('**/api/**');
  await page.getByRole('alert').first().waitFor({ state: 'hidden' });
  expect(new Set(errors.splice(0))).toEqual(new Set(['Failed to load resource: net::ERR_FAILED']));
});

test('a retired read is shown with what to do, and a HAR file fixes it', async () => {
  const user = await system.account();
  const { page } = await signedIn(user.key);
  await system.sandbox.retireIds({ viewer: user.memberId });
  const { id } = await user.crawl({ seeds: (await system.people(3)).map(({ publicId }) => publicId) });
  await user.ended(id);
  await page.goto(`${system.url}/#/campaigns/${id}`);
  await page.sees('"People also viewed" was unavailable for 3');
  await audit(page, 'partial-crawl');
  await page.follow('Campaigns');
  await page.getByRole('row').getByText('Partial').waitFor();
  await page.follow('Overview');
  await page.follow('Fix');
  await page.sees('Unavailable');
  await page.sees("Open someone's profile");
  await audit(page, 'operations');

  const har = JSON.stringify(await system.sandbox.har({ viewer: user.memberId }));
  await page
    .getByLabel('HAR file')
    .setInputFiles({ name: 'a.har', mimeType: 'application/json', buffer: Buffer.from(har) });
  const [request] = await Promise.all([page.waitForRequest('**/operations/ids'), page.press('Upload')]);
  expect(request.postData()).not.toContain('li_at');
  await page.sees('new ids');
  await page.sees('Completed');
  await page.follow('Overview');
  await page.sees(/Nothing (else )?needs your attention/);
  await page.follow('LinkedIn');
  await page.press('Run the test');
  await page.sees('Completed');
});

test("/docs runs under its policy, bears Andante's name, and can make a call", async () => {
  const { page } = await openBrowser();
  await page.goto(`${system.url}/docs`);
  await page.getByText('Check that the API process is running').click();
  await page.press('Try it out');
  await page.press('Execute');
  await page.locator('.live-responses-table').getByText('"up"').waitFor();
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/docs.png` });
  expect(await page.title()).toBe('Andante API');
  expect(await page.locator('.topbar').count()).toBe(0);
  const icon = await page.locator('link[rel=icon]').evaluate(async ({ href }) => (await fetch(href)).text());
  expect(icon).toBe(readFileSync('clients/dashboard/logo.svg', 'utf8'));
});
