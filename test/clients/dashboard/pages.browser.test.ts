import { expect, test } from 'vitest';
import { audit } from '../../support/browser.js';
import { newcomer } from '../../support/clicks.js';
import { eventually } from '../../support/eventually.js';
import { url } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem({ world: { people: 20_000 } });

async function auditEveryPage(page, state) {
  await page.getByRole('link', { name: 'Keys' }).waitFor();
  const links = await page.getByRole('navigation').getByRole('link').all();
  expect(links.length).toBeGreaterThan(10);
  for (const link of links) {
    await link.click();
    await audit(page, `${state}-${(await link.getAttribute('href')).replace(/\W/g, '') || 'overview'}`);
  }
}

test('every page is in order when it is empty, and with 10,000 leads', async () => {
  const { page, connect, upload } = await newcomer(system);
  await auditEveryPage(page, 'empty');

  const user = await connect('main', { history: { threads: 30 } });
  await page.sees('At all hours');
  await page.press('Pace');
  await page.enter('Invitations', '12');
  await page.press('Save');
  const people = [];
  for (let start = 1000; start < 11_000; start += 1000)
    people.push(...(await system.sandbox.people({ start, count: 1000 })));
  await upload([
    'URL,First name,Last name',
    ...people.map((one) => `${url(one)},"${one.firstName}","${one.lastName}"`),
  ]);
  await page.enter('Name', 'Ten thousand');
  await page.press('Preview');
  await page.sees('Leads with a problem are listed first');
  await audit(page, 'full-preview');
  await page.press('Start campaign');
  const invited = await eventually(async () => {
    const writes = (await user.world.writes()).filter(({ kind }) => kind === 'invitation');
    return writes.length === 12 && writes;
  });
  for (const { to } of invited.slice(0, 4)) await user.world.accept({ member: to });
  await user.world.message({ member: invited[0].to, text: 'Thank you. Tell me more.' });
  await page.sync();
  await page.sees('Tell me more.');
  await page.open('Campaigns');
  await page.follow('Ten thousand');
  await page.sees('of 10,000 leads finished');
  await audit(page, 'full-campaign');
  await auditEveryPage(page, 'full');
  await page.open('Changes');
  await page.sees('Import list');
  expect(await page.getByText('Preview list').count()).toBe(0);
  await page.open('Lists');
  await page.follow('Leads');
  await page.sees('10,000 leads');
  await audit(page, 'full-list');
});
