import { expect, test } from 'vitest';
import { audit } from '../../support/browser.js';
import { newcomer } from '../../support/clicks.js';
import { INVITE } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

test("a crawl is previewed, and an account's page shows its queue and who used its budgets", async () => {
  const { page, connect } = await newcomer(system, { expected: /400/ });
  page.setDefaultTimeout(30_000);
  const user = await connect('main', {
    pace: ['fast', { caps: { invitationsPerDay: 2, searchPagesPerDay: 1 } }],
  });
  await page.sees('Nothing is waiting for a turn');
  await user.get('/search/people?keywords=sales');
  await user.outreach(await user.strangers(12), [INVITE], { name: 'Founders' });
  await page.open('Campaigns');
  await page.sees('2 invited, 0 accepted, 0 messaged, 0 replied');
  await page.sees('daily cap is reached');
  await audit(page, 'campaign-at-cap');

  await page.follow('New crawl');
  await page.press('Preview');
  await page.sees('Enter something to search for');
  await page.enter('Name', 'Engineers');
  await page.enter('Keywords', 'engineer');
  await page.press('Preview');
  await page.getByText('What the forecast assumes').click();
  await page.sees('It reads 100 profiles');
  await audit(page, 'crawl-preview');
  await page.enter('Maximum profiles', '50');
  await page.getByText('It reads 100 profiles').waitFor({ state: 'hidden' });
  await page.press('Start crawl');
  await page.sees('Estimated end');

  await page.open('Accounts');
  const rowsOf = (heading) => () =>
    page.getByRole('table').filter({ hasText: heading }).locator('tbody tr').allInnerTexts();
  await expect
    .poll(rowsOf('Next step'), { timeout: 30_000 })
    .toEqual([
      expect.stringMatching(/^1\s+Founders.*Invitation.*First contact, \d leads.*daily cap/s),
      expect.stringMatching(/^2\s+Engineers.*Search page.*Background read.*daily cap/s),
    ]);
  expect((await rowsOf('Used')()).sort()).toEqual([
    expect.stringMatching(/^Direct calls\s+1 search page/),
    expect.stringMatching(/^Founders.*profile reads, 2 invitations/s),
  ]);
  await audit(page, 'account-queue');
  await page.follow('Founders');
  await page.sees('Funnel');
});
