import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { audit } from '../../support/browser.js';
import { newcomer } from '../../support/clicks.js';
import { eventually } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

test('an InMail step and an attachment are set up, approved and counted', async () => {
  const { page, connect, upload } = await newcomer(system);
  const user = await connect();
  const [stranger] = await user.strangers(1);
  await system.sandbox.updatePerson({ id: stranger.memberId, openProfile: false });
  await upload([`linkedin.com/in/${stranger.publicId}`]);
  for (let steps = 3; steps > 0; steps--) await page.press('Remove');
  await page.pick('Add step', 'InMail');
  await page.enter('Subject', 'An opening');
  await page.enter('Text', 'First');
  await page.pick('Add step', 'Message');
  await page.getByLabel('Text', { exact: true }).last().fill('Second');
  const file = { name: 'plan.pdf', mimeType: 'application/pdf', buffer: Buffer.from('The plan') };
  // The file stays with its step, though another new step takes that place during the upload.
  let endUpload = null;
  await page.route(
    '**/api/attachments?name=*',
    (route) => {
      endUpload = () => route.continue();
    },
    { times: 1 },
  );
  await page.getByLabel('Attach a file').setInputFiles(file);
  await page.pick('Add step', 'Message');
  await page.getByRole('button', { name: 'Move up' }).last().click();
  await (await eventually(() => endUpload))();
  await page.sees('plan.pdf');
  const withFile = page.locator('.steps > li').filter({ hasText: 'plan.pdf' });
  expect(await withFile.getByLabel('Text', { exact: true }).inputValue()).toBe('Second');
  await page.getByRole('button', { name: 'Remove', exact: true }).nth(-2).click();
  await page.enter('Name', 'InMails');
  await page.enter('Maximum InMail credits', '3');
  await page.getByLabel('Let me approve each text').check();
  await page.press('Preview');
  await page.sees('Subject: An opening');
  await audit(page, 'new-inmail');
  await page.press('Start campaign');
  await page.sees('0 of 3');
  const campaignPage = page.url();

  await page.follow('Approvals');
  await page.sees('it spends one credit');
  await page.press('Approve');
  await page.press('Show more');
  const [download] = await Promise.all([page.waitForEvent('download'), page.press('plan.pdf (1 KB)')]);
  expect([download.suggestedFilename(), readFileSync(await download.path(), 'utf8')]).toEqual([
    'plan.pdf',
    'The plan',
  ]);
  await user.world.connect({ member: stranger.memberId });
  await page.press('Approve');
  await eventually(async () => (await user.world.writes()).length === 2);
  await page.goto(campaignPage);
  await page.sees('1 of 3');

  await page.open('Inbox');
  await page.follow(stranger.lastName);
  await page.getByLabel('Attach a file').setInputFiles({ ...file, name: 'more.pdf' });
  await page.sees('more.pdf');
  await page.getByLabel(/^Reply as/).fill('Third, [Name]');
  await page.getByLabel('Send [Name] exactly as typed').check();
  await page.press('Send');
  await page.sees('attached: more.pdf');
  expect(await user.world.writes()).toMatchObject([
    { inmail: 'paid', subject: 'An opening', text: 'First' },
    { text: 'Second', files: [{ name: 'plan.pdf' }] },
    { text: 'Third, [Name]', files: [{ name: 'more.pdf' }] },
  ]);
});
