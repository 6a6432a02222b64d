import { expect, test } from 'vitest';
import { audit } from '../../support/browser.js';
import { newcomer } from '../../support/clicks.js';
import { message, url, wait } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

test("an account's dialog names what goes and what stays, and asks again after a colleague has added to it", async () => {
  const { page, connect } = await newcomer(system, { expected: /409|404/ });
  const main = await connect();
  const other = await system.account({ of: main, userId: 'other' });
  const [friend] = await main.friends(1);
  const crawl = await main.crawl({ name: 'Alumni', seeds: [friend.publicId], maxProfiles: 1, maxDepth: 0 });
  await main.ended(crawl.id);
  const steps = [wait('1d'), message('Hello')];
  await main.outreach([friend], steps, { name: 'Together', senders: ['main', 'other'], draft: true });
  await page.follow('Accounts');
  await page.getByRole('button', { name: 'Delete' }).first().click();
  const section = (name) => page.getByRole('dialog').getByRole('region', { name });
  await section('This removes').getByText('1 list: “Alumni”').waitFor();
  await section('These are affected but not deleted').getByText('1 campaign: “Together”').waitFor();

  await main.outreach([friend], steps, { name: 'Made meanwhile', draft: true });
  await page.press('Yes, delete');
  await page.sees('nothing was deleted');
  await section('This removes').getByText('2 campaigns: “Alumni”, “Made meanwhile”').waitFor();
  await audit(page, 'account-deletion');
  await page.press('Yes, delete');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  expect((await other.get('/campaigns')).campaigns).toMatchObject([{ name: 'Together' }]);
});

test('a campaign whose last sender was deleted is given the only account that is left', async () => {
  const { page, connect } = await newcomer(system, { expected: /409|400/ });
  const main = await connect();
  await system.account({ of: main, userId: 'other' });
  const steps = [wait('1d'), message('Hello')];
  const [first, friend] = await main.friends(2);
  const campaign = await main.outreach([first], steps, { name: 'Spring', keepOpen: true });
  await main.patch(campaign.path, { senders: ['other'] });
  await main.delete('/accounts/other');
  await main.post(`${campaign.path}/leads`, url(friend));
  await page.follow('Overview');
  await page.sees('its last sender was deleted');
  await page.follow('Campaigns');
  await page.follow('Spring');
  await page.follow('Edit');
  await page.getByLabel((await main.get('/accounts')).accounts[0].name).check();
  await page.press('Preview');
  await page.press('Save changes');
  await campaign.lead(friend, 'delay');
});

test("the Keys page says what stays shared, and a colleague's key is told that someone else has a person", async () => {
  const { page, connect } = await newcomer(system);
  const main = await connect();
  await system.account({ of: main, userId: 'sales' });
  await page.follow('Keys');
  await page.sees('still shares');
  const [friend] = await main.friends(1);
  await (await main.outreach([friend], [wait('1d'), message('Hello')])).lead(friend, 'delay');
  await main.get(`/profile/${friend.publicId}`);
  await page.press('Sign out');
  await page.enter('API key', (await main.post('/keys', { accounts: ['sales'] })).apiKey);
  await page.keyboard.press('Enter');
  await page.follow('People');
  await page.press('Details', page.getByRole('row', { name: friend.lastName }));
  await page.sees("They are in a colleague's campaign");
  await page.keyboard.press('Escape');
  await page.follow('Lists');
  await page.follow('Imported leads');
  await page.sees('but you cannot change it');
  await page.sees(friend.lastName);
  expect(await page.getByRole('button', { name: /^(Delete|Rename|Remove|Edit|Add leads)$/ }).count()).toBe(0);
});
