import { expect, test } from 'vitest';
import { audit } from '../../support/browser.js';
import { newcomer } from '../../support/clicks.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

test('a search is scheduled, edited and paused, and its list is watched for job changes', async () => {
  const { page, connect } = await newcomer(system, { expected: /400/ });
  page.setDefaultTimeout(30_000);
  const user = await connect();
  await page.open('Schedules');
  await page.follow('New schedule');
  await page.enter('Keywords', 'engineer');
  await page.enter('Maximum new people per run', '3');
  await page.enter('Must not match', 'sales');
  await page.enter('Name', 'Engineers');
  await page.enter('Every', '5 seconds');
  await page.press('Start schedule');
  await page.sees('Enter at least 10 seconds');
  await page.enter('Every', '1 week');
  await audit(page, 'schedule-form');
  await page.press('Start schedule');
  await page.sees('3 new leads');

  await page.follow('Edit');
  await page.enter('Maximum new people per run', '2');
  await page.press('Save');
  await page.press('Run now');
  await page.sees('2 new leads');
  await page.press('Pause schedule');
  await page.sees('None while it is paused');
  await audit(page, 'schedule');

  await page.getByRole('main').getByRole('link', { name: 'Engineers' }).click();
  await page.follow('Watch for job changes');
  await page.sees(/One run reads 5 profiles and takes/);
  await page.sees('may see each read as a visit');
  await page.choose('Add people who changed jobs to', 'A new list');
  await audit(page, 'watch-form');
  await page.press('Start schedule');
  await page.sees('Changed jobs');
  await page.open('Schedules');
  await page.hasRows(2);
  await audit(page, 'schedules');

  const [search, watch] = (await user.get('/schedules')).schedules;
  expect(search).toMatchObject({
    every: '1w',
    status: 'paused',
    settings: { search: { keywords: 'engineer' }, maxResults: 2, match: { exclude: ['sales'] } },
  });
  expect(watch).toMatchObject({
    type: 'profiles',
    every: '30d',
    listId: search.listId,
    changedListId: expect.any(String),
  });
});
