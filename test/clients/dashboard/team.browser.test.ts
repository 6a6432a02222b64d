import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { audit } from '../../support/browser.js';
import { newcomer } from '../../support/clicks.js';
import { eventually } from '../../support/eventually.js';
import { message } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

test('results are read, narrowed and downloaded', async () => {
  const { page, connect, startOutreach } = await newcomer(system);
  const user = await connect();
  await page.follow('Results');
  await page.sees('No results for these dates');
  await audit(page, 'results-empty');

  const friends = await user.friends(4);
  const variants = [{ text: 'One' }, { text: 'Two' }];
  await user.ended(await startOutreach('Alumni', friends.slice(0, 1), [message('Hi')]));
  const id = await startOutreach('Founders', await user.strangers(10), [{ type: 'invite', variants }]);
  await eventually(async () => (await user.world.writes()).length === 11);
  await page.open('Results');
  await page.getByRole('button', { name: 'Invited 10' }).waitFor();
  await page.getByRole('button', { name: 'Messaged 1' }).click();
  await page.sees('Best day: 1 messaged');
  await audit(page, 'results');
  await page.getByLabel('Campaign', { exact: true }).selectOption(id);
  await page.getByRole('button', { name: 'Messaged 0' }).waitFor();
  const [download] = await Promise.all([page.waitForEvent('download'), page.press('CSV by campaign')]);
  expect(readFileSync(await download.path(), 'utf8')).toMatch(/interested\r\nFounders,10,0,0,0,0\r\n$/);
  await page.follow('Founders');
  await page.sees('too early to tell');
  await page
    .getByRole('row', { name: /step 1.*0 accepted \(0%\)/ })
    .first()
    .waitFor();
});

test('an account takes days off, is paused and is resumed', async () => {
  const { page, connect } = await newcomer(system, { expected: /400/ });
  await connect();
  const date = (days) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);
  await page.follow('Accounts');
  await page.press('Days off');
  await page.getByLabel('Public holidays').selectOption('GB');
  await page.sees('GB-ENG');
  await page.getByLabel('Public holidays').selectOption({ label: 'Germany: Bayern' });
  await page.sees('Next:');
  await page.press('Add days off');
  await page.enter('First day', date(-1));
  await page.enter('Last day', date(-2));
  await page.press('Save');
  await page.sees('The last day is before the first.');
  await audit(page, 'days-off');
  await page.enter('Last day', date(2));
  await page.press('Save');
  await page.sees('public holidays in DE-BY');
  await page.getByText('Day off', { exact: true }).waitFor();

  await page.press('Pause');
  await page.sees('This account is paused');
  await audit(page, 'account-paused');
  await page.follow('Campaigns');
  await page.follow('New crawl');
  await page.enter('Name', 'Engineers');
  await page.enter('Keywords', 'engineer');
  await page.press('Start crawl');
  await page.follow('Resume it');
  await page.press('Resume');
  await page.follow('Campaigns');
  await page.sees('The account has a day off');
});

test('a colleague gets a key for one account, and the owner sees what they did', async () => {
  const { page, connect } = await newcomer(system);
  const owner = await connect();
  await connect('sales');
  const [main, sales] = (await owner.get('/accounts')).accounts;
  await page.follow('Keys');
  await page.enter('Name', 'Sales desk');
  await page.getByLabel('Scope').selectOption('Full access');
  await page.getByLabel(sales.name).check();
  await page.press('Create key');
  const key = await page.locator('.secret').textContent();
  await page.getByRole('cell', { name: sales.name }).waitFor();
  await audit(page, 'team-keys');

  async function signInWith(apiKey) {
    await page.follow('Accounts');
    await page.press('Sign out');
    await page.enter('API key', apiKey);
    await page.keyboard.press('Enter');
  }
  await signInWith(key);
  await page.sees('as Sales desk');
  await page.follow('Accounts');
  await page.press('Pause');
  await page.sees('This account is paused');
  expect([
    await page.getByText(main.name).count(),
    await page.getByRole('link', { name: 'Keys' }).count(),
  ]).toEqual([0, 0]);

  await signInWith(owner.key);
  await page.follow('Changes');
  await page.getByRole('row', { name: `Sales desk Pause account ${sales.name}` }).waitFor();
  await audit(page, 'changes');
});
