import { expect, test } from 'vitest';
import { audit, openBrowser, withShortcuts } from '../../support/browser.js';
import { eventually } from '../../support/eventually.js';
import { message, url } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

async function signedIn(key) {
  const { page, context } = await openBrowser({ expected: /status of 40[0149]|ERR_FAILED/ });
  context.setDefaultTimeout(15_000);
  await page.goto(`${system.url}/#/sign-in/${key}`);
  await page.sees('Sign out');
  const go = (path, tab = page) => tab.goto(`${system.url}/#${path}`);
  async function anotherTab(path) {
    const tab = withShortcuts(await context.newPage());
    await go(path, tab);
    return tab;
  }
  return { page, go, anotherTab };
}

const field = (page, label) =>
  page.getByLabel(label, { exact: true }).and(page.locator('input, textarea')).first();
const shows = (page, label, value) =>
  expect.poll(() => field(page, label).inputValue(), { timeout: 15_000 }).toBe(value);
const stored = (page) => page.evaluate(() => JSON.stringify(sessionStorage));
const closed = (page) => page.getByRole('dialog').waitFor({ state: 'hidden' });

test("two people edit one campaign and one pace, and neither undoes the other's change", async () => {
  const user = await system.account();
  const steps = [{ type: 'wait', duration: '2d' }, message('The price is 100')];
  const { path } = await user.outreach(await user.friends(1), steps);
  const stepsNow = async () => (await user.get(path)).campaign.steps;
  const { page, go, anotherTab } = await signedIn(user.key);
  await go(`${path}/edit`);
  await page.enter('Duration', '3 days');
  const other = await anotherTab(`${path}/edit`);
  await shows(other, 'Duration', '2 days');
  await other.enter('Text', 'The price is 200');
  await other.press('Preview');
  await other.press('Save changes');
  await other.sees('Funnel');
  await other.close();
  await page.reload();
  await shows(page, 'Text', 'The price is 200');
  await page.press('Preview');
  await page.press('Save changes');
  await page.sees('Funnel');
  expect(await stepsNow()).toMatchObject([{ duration: '3d' }, { text: 'The price is 200' }]);

  await go(`${path}/edit`);
  await page.enter('Text', 'The price is 250');
  await page.press('Preview');
  await page.getByRole('button', { name: 'Save changes', exact: true }).waitFor();
  const [wait, text] = await stepsNow();
  await user.patch(path, { steps: [wait, { ...text, text: 'The price is 300' }] });
  await page.sees('Their version: The price is 300');
  await shows(page, 'Text', 'The price is 250');
  expect(await page.getByRole('button', { name: 'Save changes', exact: true }).count()).toBe(0);
  await audit(page, 'conflict');
  await page.press('Keep mine');
  await page.press('Preview');
  await page.press('Save changes');
  await eventually(async () => (await stepsNow())[1].text === 'The price is 250');

  // The page does not hear of the colleague's cap before it saves.
  await go('/accounts');
  await page.press('Pace');
  await page.locator('[name=messagesPerDay]').fill('7');
  const before = await user.send('GET', '/accounts');
  await page.route('**/api/accounts?*', (route) => route.fulfill({ json: before }));
  await user.patch('/accounts/main', { pace: { caps: { invitationsPerDay: 2 } } });
  await page.route('**/api/accounts/main', (route) =>
    page.unroute('**/api/accounts?*').then(() => route.continue()),
  );
  await page.press('Save');
  await page.sees('so nothing was saved');
  await page.press('Save');
  await closed(page);
  expect((await user.get('/accounts')).accounts[0].pace.caps).toMatchObject({
    invitationsPerDay: 2,
    messagesPerDay: 7,
  });
});

test('a note outlasts a reload, a slow save and a colleague, but not an erasure or signing out', async () => {
  const user = await system.account();
  const [person] = await user.strangers(1);
  await user.post('/lists', url(person));
  const path = `/people/${(await user.get('/people')).people.find(({ publicId }) => publicId === person.publicId).id}`;
  const noteNow = async () => (await user.get(path)).person.note;
  const { page, go, anotherTab } = await signedIn(user.key);
  const openPerson = () => page.press('Details', page.getByRole('row').filter({ hasText: person.publicId }));
  await go('/people');
  await openPerson();
  await page.enter('Note', 'Met at the fair');
  await page.route('**/api/people/*', (route) => route.abort());
  await page.reload();
  await page.unrouteAll();
  await openPerson();
  await shows(page, 'Note', 'Met at the fair');

  let held = null;
  await page.route('**/api/people/*', (route) => {
    if (held || route.request().method() !== 'PATCH') return route.continue();
    held = route;
  });
  await page.press('Save the note');
  await eventually(() => held);
  await page.enter('Note', 'Met at the fair, twice');
  await held.continue();
  await eventually(async () => (await noteNow()) === 'Met at the fair');
  await page.locator('[aria-busy=true]').waitFor({ state: 'hidden' });
  await shows(page, 'Note', 'Met at the fair, twice');

  await user.patch(path, { note: 'Call in May' });
  await field(page, 'Note').blur();
  await page.sees('Their version: Call in May');
  await shows(page, 'Note', 'Met at the fair, twice');
  expect([await noteNow(), await stored(page)]).toEqual(['Call in May', expect.stringContaining('twice')]);

  await user.delete(path);
  await expect.poll(() => stored(page), { timeout: 15_000 }).not.toContain('twice');
  await closed(page);

  await go('/campaigns/new-outreach');
  await page.enter('Name', 'Private plan');
  const other = await anotherTab('/lists');
  await other.press('Sign out');
  await page.getByLabel('API key').waitFor();
  expect(await stored(page)).toBe('{}');
  await page.enter('API key', user.key);
  await page.press('Sign in');
  await page.getByRole('heading', { name: 'New outreach' }).waitFor();
  await shows(page, 'Name', '');
});

test('a form is submitted once over a lost response, a reload and a double click, and keeps files but no secrets', async () => {
  const user = await system.account();
  const { page, go } = await signedIn(user.key);
  await go('/campaigns/new-outreach');
  await page.enter('Text', '');
  await page.enter('Name', 'Unfinished');
  let upload = null;
  await page.route('**/api/attachments?name=*', (route) => {
    upload = route;
  });
  await page
    .getByLabel('Attach a file')
    .setInputFiles({ name: 'plan.pdf', mimeType: 'application/pdf', buffer: Buffer.from('%PDF-1.4 plan') });
  await page.follow('Lists');
  await page.getByRole('heading', { name: 'Lists', level: 1 }).waitFor();
  await (await eventually(() => upload)).continue();
  await expect.poll(() => stored(page), { timeout: 15_000 }).toContain('attachments');
  await page.goBack();
  await shows(page, 'Name', 'Unfinished');
  await page.sees('plan.pdf');
  await page.route('**/api/campaigns', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await page.press('Save as draft');
  await page.sees('No Andante API responds');
  await page.reload();
  await page.getByRole('button', { name: 'Save as draft' }).dblclick();
  await page.sees('does nothing until it is started');
  expect((await user.get('/campaigns')).campaigns).toMatchObject([{ name: 'Unfinished', status: 'draft' }]);
  expect(await stored(page)).toBe('{}');

  await go('/do-not-contact');
  await page.press('Import a file');
  const buffer = Buffer.from('linkedin.com/in/ada-ban');
  await page
    .getByLabel('File', { exact: true })
    .setInputFiles({ name: 'no.csv', mimeType: 'text/csv', buffer });
  await expect.poll(() => stored(page), { timeout: 15_000 }).toContain('no.csv');
  await page.reload();
  await page.press('Import a file');
  await page.press('Import');
  await page.sees('Imported 1 entry');
  await page.keyboard.press('Escape');

  await go('/accounts');
  await page.press('Renew');
  await page.enter('Cookies', 'li_at=private');
  await page.keyboard.press('Escape');
  await go('/webhooks');
  await page.press('Add a webhook');
  await page.enter('URL', `${system.url}/private`);
  await page.enter('Secret', 'private');
  await page.enter('Name', 'Sales');
  expect(await stored(page)).toSatisfy((kept) => kept.includes('Sales') && !kept.includes('private'));
  await page.press('Add');
  await closed(page);
  await page.press('Edit');
  await page.getByLabel('post_liked').check();
  expect((await user.get('/webhooks')).webhooks).toMatchObject([{ acceptRedirects: false }]);
  await page.getByLabel('Count a redirect as delivered').check();
  await page.press('Save');
  await page.getByRole('row', { name: /Sales.*post_liked/ }).waitFor();
  expect((await user.get('/webhooks')).webhooks).toMatchObject([{ acceptRedirects: true }]);
  await audit(page, 'webhook-events');

  await page.press('Digest settings');
  await page.getByLabel('Hour').selectOption('06:00');
  await page.getByLabel('Time zone').selectOption('Europe/Lisbon');
  await audit(page, 'digest-form');
  await page.press('Save');
  await page.sees('Sent at 06:00 in Europe/Lisbon');
  await page.press('Preview');
  await page.sees('Results for');
  await audit(page, 'digest-preview');
});

test('a key sees only the buttons that it can use, and is signed out once it is rotated', async () => {
  const user = await system.account();
  const { apiKey } = await user.post('/keys', { name: 'Reader', scope: 'read_stored' });
  await user.patch('/accounts/main', { pace: { daysOff: ['2099-03-02'] } });
  const { path, listId } = await user.outreach(await user.friends(1), [message('Hi')], { draft: true });
  const { page, go } = await signedIn(apiKey);
  const offered = () => page.locator('main').locator('button, a.button').allTextContents();
  await go(path);
  await page.sees('What each lead would get');
  expect(await offered()).toEqual([]);
  await go(`/lists/${listId}`);
  await page.getByRole('table').first().waitFor();
  expect(await offered()).toEqual(['Export CSV', 'Export with profiles']);
  await user.delete(path);
  await user.delete(`/lists/${listId}`);
  await page.sees('There is no such list');
  expect(await page.getByRole('table').count()).toBe(0);

  await user.signOut('checkpoint');
  await user.send('GET', '/profile/me');
  await go('/accounts');
  await page.sees('2 Mar 2099');
  await page.sees('First open LinkedIn in your own browser');
  expect(await offered()).toEqual([]);
  await user.renew();

  const owner = await signedIn(user.key);
  await owner.go('/keys');
  await owner.page.press('Rotate');
  await owner.page.press('Yes, rotate');
  const rotated = await owner.page.dialog().locator('.secret').textContent();
  expect((await user.withKey(rotated).get('/tenant')).keyName).toBe('Reader');
  await page.sees('unknown or was revoked');

  await owner.page.keyboard.press('Escape');
  await owner.go('/dossiers');
  await owner.page.enter('Company', 'Foxglove Sys');
  await owner.page.keyboard.press('Enter');
  await owner.page.press('Foxglove Systems');
  await owner.page.getByRole('heading', { name: 'Foxglove Systems', level: 1 }).waitFor();
});
