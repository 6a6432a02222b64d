import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { audit, openBrowser } from '../../support/browser.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const SEARCH = 'https://www.linkedin.com/search/results/people/?keywords=engineer';

async function signedIn(path) {
  const user = await system.account();
  const { page } = await openBrowser({ expected: /status of 40[09]/ });
  await page.goto(`${system.url}/#/sign-in/${user.key}`);
  await page.getByRole('link', { name: 'Lists' }).first().waitFor();
  const open = (to) => page.goto(`${system.url}/#${to}`);
  if (path) await open(path);
  return { user, page, open };
}

test("a list is imported once, a row's dialog keeps a colleague's correction, and each source has its state", async () => {
  const { user, page, open } = await signedIn('/lists');
  const ada = 'Aad,Lnid,,linkedin.com/in/ada-1';
  await page.press('New list');
  await page.enter('Or paste profile URLs', `First name,Last name,Email,URL\n${ada}\n\n${ada}`);
  await page.getByRole('button', { name: 'Import', exact: true }).dblclick({ delay: 100 });
  await page.getByRole('row', { name: /^4 Aad Lnid/ }).waitFor();
  const { lists } = await user.get('/lists');
  expect(lists).toHaveLength(1);
  const path = `/lists/${lists[0].id}`;
  await page.follow('Open the list');

  await page.press('Edit');
  expect(await page.getByLabel('Email').count()).toBe(1);
  await page.enter('First name', 'Ada');
  await page.enter('Email', 'not an email');
  await page.press('Save');
  await page.sees('not a valid email address');
  await user.patch(`${path}/leads/ada-1`, { lastName: 'Lind' });
  await user.post('/do-not-contact', { people: ['linkedin.com/in/ada-1'] });
  await page.reload();
  await page.getByRole('row').getByText('Do not contact').waitFor();
  await page.press('Edit');
  await page.enter('Email', 'ada@example.com');
  await page.press('Save');
  await page.getByRole('link', { name: 'Ada Lind' }).waitFor();

  await user.patch('/accounts/main', { paused: true });
  const cancelled = await user.post('/lists/search', { url: SEARCH, listId: lists[0].id });
  await user.post(`/jobs/${cancelled.jobId}/cancel`);
  await user.patch('/accounts/main', { paused: false });
  await user.post('/lists/search', { search: { keywords: 'sales' }, maxResults: 2, listId: lists[0].id });
  const empty = await user.post('/lists/search', { search: { keywords: 'zzzz' } });
  for (const [at, name] of [
    [path, 'list-sources'],
    ['/lists', 'lists-sources'],
  ]) {
    await open(at);
    await page.sees('It stopped at its limit of 2 people');
    await page.sees('It was cancelled at 0 of 100');
    await audit(page, name);
  }
  await open(`/lists/${empty.list.id}`);
  await page.sees('finished, and found no leads');
});

test('connections are a source for a list and a campaign, and a list is enriched into one file', async () => {
  const { user, page, open } = await signedIn('/lists');
  await page.press('New list');
  await page.getByText('Your connections', { exact: true }).click();
  await page.enter('Maximum connections', '3');
  await page.press('Collect leads');
  await page.sees('3 leads');

  await page.press('Enrich');
  await page.getByRole('dialog').getByText('Profiles to read3').waitFor();
  await page.getByLabel('Also read contact details').check();
  await page.sees('Estimated end');
  await audit(page, 'list-enrich');
  await page.press('Read the profiles');
  await page.getByRole('row', { name: /^Profiles.*Completed/i }).waitFor();
  const [download] = await Promise.all([page.waitForEvent('download'), page.press('Export with profiles')]);
  const [list] = (await user.get('/lists')).lists;
  const file = readFileSync(await download.path(), 'utf8');
  expect(file).toBe(await user.file(`/exports/lists/${list.id}?with=profile`));
  expect(file).toMatch(/linkedinSkills.*\(\w+, \w+\)/s);

  await open('/campaigns/new-outreach');
  await page.press('Use your connections');
  await page.enter('Maximum connections', '2');
  await page.enter('List name', 'Old friends');
  await page.press('Collect leads');
  await expect
    .poll(() => page.getByLabel('List', { exact: true }).locator('option:checked').textContent(), {
      timeout: 30_000,
    })
    .toMatch(/^Old friends/);
});

test('a crawl searches what was typed and picked before a reload, and a dossier says what it lacks', async () => {
  const { user, page, open } = await signedIn();
  // The sandbox has no two places of one name, so Leeds is offered as a second Porto.
  const [leeds] = (await user.get('/typeahead?type=place&keywords=leeds')).matches;
  await page.route('**/api/typeahead?*', async (route) => {
    const json = await (await route.fetch()).json();
    json.data.matches.push({ id: leeds.id, name: 'Porto', detail: 'The other one' });
    await route.fulfill({ json });
  });
  await page.follow('New crawl');
  await page.enter('Name', 'Engineers');
  await page.enter('Keywords', SEARCH);
  await page.enter('Location', 'Porto');
  await page.getByRole('option', { name: /The other one/ }).click();
  await page.enter('Must not match', 'senior\nlead');
  await page.enter('Maximum profiles', '3');
  await page.reload();
  await page.press('Start crawl');
  for (const text of ['Porto (The other one)', 'senior, lead', 'the crawl ended before reading them'])
    await page.sees(text);
  await page.getByRole('cell', { name: 'Leeds' }).first().waitFor();
  await audit(page, 'crawl-explained');
  const { counts } = (await user.get(new URL(page.url()).hash.slice(1))).campaign;
  const [download] = await Promise.all([page.waitForEvent('download'), page.press('Export CSV')]);
  expect(
    readFileSync(await download.path(), 'utf8')
      .trim()
      .split('\n'),
  ).toHaveLength(1 + counts.leads);

  const { jobId } = await user.post('/dossiers', { company: 'foxglove-systems', maxLeaders: 0 });
  await open(`/dossiers/${jobId}`);
  await page.sees(/As of \d+ \w+ \d{4}/);
  await page.sees(/And \d+ more/);
  await page.getByRole('button', { name: 'Start outreach' }).dblclick({ delay: 100 });
  await page.waitForURL(/new-outreach/);
  expect((await user.get('/lists?q=foxglove')).lists).toHaveLength(1);
  await page.goBack();
  await user.fault({ operation: 'search_people', times: 'always', effect: { type: 'retired' } });
  await page.getByRole('button', { name: 'Rebuild' }).dblclick({ delay: 100 });
  await page.sees('This dossier is partial');
  await page.sees("Not known, because the company's people could not be read");
  expect(await page.locator('.figures > div', { hasText: 'Your connections' }).textContent()).toContain('–');
  expect((await user.get('/dossiers')).dossiers).toHaveLength(2);
  await audit(page, 'dossier-partial');
});

test('a crawl shows its implied rules, is corrected and goes on, and its people are found by a skill', async () => {
  const { user, page, open } = await signedIn();
  const { id } = await user.crawl({ search: { keywords: 'engineer' }, maxProfiles: 3 });
  await user.ended(id);
  const read = (await user.get('/people?hasProfile=true')).people;
  const profiles = await Promise.all(read.map(({ memberId }) => system.sandbox.person({ id: memberId })));
  const skilled = profiles.find(({ skills }) => skills.length > 0);
  const [{ name: skill }] = skilled.skills;
  await open(`/campaigns/${id}`);
  await page.sees('Taken from the search');

  await page.follow(/^Edit$/);
  await page.enter('Skills', skill);
  await page.enter('Maximum profiles', '5');
  await audit(page, 'crawl-correction');
  await page.press('Save changes');
  await page.sees('5 of 5 profiles read');
  await page.getByLabel('Only leads').click();
  await page.sees(`Does not match "Skill: ${skill}"`);
  await audit(page, 'crawl-shortlist');

  await open('/people');
  await page.getByLabel('Skill', { exact: true }).fill(skill);
  await page.sees(`${skilled.firstName} ${skilled.lastName}`);
  await audit(page, 'people-filters');
  await page.enter('Employer', 'Nowhere');
  await page.sees('Nobody found');
});

test('a list takes the invitations that match, and a job change shows on the People page', async () => {
  const { user, page, open } = await signedIn('/lists');
  const [founder, other] = await user.strangers(2);
  await system.sandbox.updatePerson({ id: founder.memberId, headline: 'Lighthouse founder' });
  for (const { memberId } of [founder, other]) await user.world.invite({ member: memberId });
  await page.press('New list');
  await page.getByText('Received invitations').click();
  await page.getByText('Add only people who match rules').click();
  await page.enter('Must match', 'lighthouse');
  await audit(page, 'source-rules');
  await page.press('Collect leads');
  await page.sees('It skipped 1 who do not match the rules');

  await user.get(`/profile/${founder.memberId}`);
  const { after } = await system.sandbox.changeJob({ id: founder.memberId, title: 'Keeper' });
  await user.get(`/profile/${founder.memberId}`);
  await open('/people');
  await page.press('Job changes');
  await page.getByRole('dialog').getByText(`Keeper at ${after.company.name}`).waitFor();
  await audit(page, 'job-changes');
  await page.keyboard.press('Escape');
  await page
    .getByRole('row', { name: /Keeper/ })
    .getByRole('button', { name: 'Details' })
    .click();
  await page.sees(`and is now Keeper at ${after.company.name}`);
  await audit(page, 'person-job-change');
});
