import { expect, test } from 'vitest';
import { audit, openBrowser } from '../../support/browser.js';
import { stepAt } from '../../support/clicks.js';
import { eventually } from '../../support/eventually.js';
import { message, texts, url, wait } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

async function signedIn(user, path) {
  const { page } = await openBrowser({ expected: /status of 409/ });
  await page.goto(`${system.url}/#/sign-in/${user.key}`);
  await page.getByRole('navigation').first().waitFor();
  await page.goto(`${system.url}/#${path}`);
  return page;
}

test('steps of a running campaign are moved into a branch, and its texts are shown for a chosen lead', async () => {
  const user = await system.account();
  const people = await user.friends(2);
  const variants = [{ text: 'One' }, { text: 'Two' }, { text: 'Three' }];
  const file = `URL,Shared topic\n${url(people[0])},tea\n${url(people[1])},jazz`;
  const campaign = await user.outreach(file, [message('Hello'), wait('3d'), { type: 'message', variants }]);
  for (const person of people) await campaign.lead(person, 'delay');
  const page = await signedIn(user, `${campaign.path}/edit`);

  await page.press('Remove variant A');
  await page.enter('Text B', 'On  again');
  await page.getByLabel('Text B', { exact: true }).evaluate((field) => field.setSelectionRange(3, 3));
  await page.pick('Insert a variable', '{{sharedTopic}}', stepAt(page, 2).locator('.template').first());
  await page.sees('On tea again');
  await page.getByLabel('Preview the texts for').selectOption({ index: 1 });
  await page.sees('On jazz again');
  await page.sees('13 of 8,000 characters');

  await page.pick('Add step', 'Branch');
  await page.getByLabel('If', { exact: true }).selectOption('connected');
  await page.pick('Move to', 'Into “Then” of step 4', stepAt(page, 2));
  await page.pick('Move to', 'Into “Then” of step 3', stepAt(page, 1));
  await page.press('Preview');
  await page
    .getByRole('row')
    .filter({ hasText: /2\. Wait.*is true: 2, then 2\. MessageBetween.*Otherwise: Nothing more/ })
    .waitFor();
  await audit(page, 'sequence-editor');
  await page.press('Save changes');
  await page.sees('If they are already a connection');
  await page.sees(/B: On \{\{sharedTopic\}\} again\s+C: Three/);
  await eventually(async () =>
    (await campaign.leads()).every(
      ({ nextStep, waiting }) => nextStep?.id === '2' && waiting?.reason === 'delay',
    ),
  );
  expect(await texts(user)).toEqual(['Hello', 'Hello']);
});

test('held and rejected leads are settled and retried in their rows, and filters outlast a reload', async () => {
  const user = await system.account();
  await user.patch('/accounts/main', { timeZone: 'Pacific/Auckland' });
  const [person] = await user.friends(1);
  const file = `URL,First name,Last name\n${url(person)},Tobiah,Wrenfield`;
  const campaign = await user.outreach(file, [message('Hi {{firstName}}')], { approval: true });
  await campaign.lead(person, 'held');
  const page = await signedIn(user, campaign.path);
  await page.getByLabel('Show').selectOption('held');
  await page.press('Settle held leads');
  await page.getByLabel('Decision').selectOption('stop');
  await page.reload();
  await page.press('Settle held leads');
  expect(await page.getByLabel('Decision').inputValue()).toBe('stop');
  await page.press('Close', page.dialog());
  await page.press('Trust LinkedIn');
  await page.sees('No matching leads');
  await expect
    .poll(() => page.getByLabel('Show').locator('option:checked').textContent(), { timeout: 30_000 })
    .toBe('Held (0)');
  await page.getByLabel('Show').selectOption('');

  const { id } = await eventually(async () => (await user.get('/approvals')).approvals[0]);
  await user.post(`/approvals/${id}`, { decision: 'reject' });
  await user.ended(campaign.id);
  await user.patch(campaign.path, { approval: false });
  await user.patch(`/people/${person.publicId}`, { outcome: 'not_interested' });
  await page.press('Retry');
  await page.dialog().getByRole('link', { name: 'Open People' }).waitFor();
  expect(await page.dialog().textContent()).toContain('clear their outcome first.');
  await page.press('Close', page.dialog());
  await user.patch(`/people/${person.publicId}`, { outcome: null });
  await page.press('Retry');
  await eventually(async () => (await user.get(campaign.path)).campaign.counts.completed);
  await page.press('Timeline');
  await page.dialog().getByText(`Hi ${person.firstName}`).waitFor();
  await page.keyboard.press('Escape');
  await user.world.message({ member: person.memberId, text: 'Hello to you' });
  await user.sync();
  await page.getByRole('row').getByText('Replied', { exact: true }).waitFor();
  await page.sees('They wrote: “Hello to you”');
  expect(await page.getByRole('button', { name: 'Resume' }).count()).toBe(0);
  await page.sees('per day, in the time zone Pacific/Auckland');
  await audit(page, 'completed-campaign');

  await page.follow('Results');
  await page.sees('Dates are in the time zone Pacific/Auckland');
  await page.getByLabel('Campaign', { exact: true }).selectOption(campaign.id);
  await page.enter('From', '2021-01-01');
  await page.getByRole('main').getByRole('link', { name: 'Outreach' }).click();
  await page.getByRole('link', { name: 'Edit', exact: true }).waitFor();
  await page.goBack();
  await page.reload();
  await page.sees('By week');
  await expect
    .poll(() => page.getByLabel('Campaign', { exact: true }).inputValue(), { timeout: 30_000 })
    .toBe(campaign.id);
});

test('an ask step is added in the editor, and its questions are answered by hand', async () => {
  const user = await system.account();
  const [kept, dropped] = await user.friends(2);
  const campaign = await user.outreach([kept, dropped], [message('Hello')], { draft: true });
  const page = await signedIn(user, `${campaign.path}/edit`);
  await page.pick('Add step', 'Ask for an answer');
  await page.press('Move up');
  await page.enter('Timeout', '2 days');
  await page.getByLabel('On timeout').selectOption('stop');
  await page.enter('Text', 'Well. {{firstLine}}');
  await page.sees('Well. ⟨firstLine⟩');
  await audit(page, 'ask-step');
  await page.press('Save changes');
  await page.sees('qualify. After 2 days without an answer: stop the lead');
  await user.post(`${campaign.path}/start`);
  for (const person of [kept, dropped]) await campaign.lead(person, 'answer');

  await page.reload();
  const answers = page.getByRole('button', { name: 'Answer', exact: true });
  await answers.last().click();
  await page.getByLabel('Stop the lead instead').check();
  await page.enter('Reason', 'A student');
  await page.press('Stop this lead');
  expect((await campaign.lead(dropped, 'stopped')).message).toBe('A student');
  await eventually(async () => (await answers.count()) === 1);
  await answers.click();
  await page.enter('First line', 'I liked your talk.');
  await audit(page, 'answer');
  await page.press('Answer and continue');
  await campaign.lead(kept, 'completed');
  expect(await texts(user)).toEqual(['Well. I liked your talk.']);
});
