import { expect } from 'vitest';
import { openBrowser } from './browser.js';
import { url } from './steps.js';

const ADD_STEP = { invite: 'Invite', message: 'Message', wait: 'Wait' };

export const stepAt = (page, index) => page.locator('.steps > li').nth(index);

async function addStep(page, index, { type, text, variants = [], duration }) {
  await page.pick('Add step', ADD_STEP[type]);
  const step = stepAt(page, index);
  for (const _more of variants.slice(1)) await page.press('Add an A/B variant', step);
  for (const [at, value] of [text ?? duration ?? variants.map((one) => one.text)].flat().entries())
    await step.getByRole('textbox').nth(at).fill(value);
}

/**
 * An empty tenant, signed in to the dashboard, with what its user does there by clicks. Only the pace `fast`
 * is set through the API, since no page offers it.
 */
export async function newcomer(system, browserOptions) {
  const tenant = await system.tenant();
  const { page } = await openBrowser(browserOptions);
  await page.goto(`${system.url}/#/sign-in/${tenant.key}`);
  const open = (name) => page.getByRole('navigation').getByRole('link', { name }).first().click();

  const connect = (userId = 'main', options = {}) =>
    system.account({
      of: tenant,
      userId,
      inbox: 'running',
      ...options,
      async connect(cookies) {
        await open('Accounts');
        if (userId !== 'main') await page.press('Connect an account');
        await page.getByText('Or paste the cookies').click();
        await page.getByLabel('Short name').last().fill(userId);
        await page.enter('Cookies', cookies);
        await page.press('Connect');
        await page.getByRole('code').getByText(userId, { exact: true }).waitFor();
      },
    });

  async function upload(rows) {
    await open('Campaigns');
    await page.follow('New outreach');
    await page.press('Upload a list');
    await page
      .getByLabel('File', { exact: true })
      .setInputFiles({ name: 'Leads.csv', mimeType: 'text/csv', buffer: Buffer.from(rows.join('\n')) });
    await page.press('Import');
    await page.sees(/Imported [\d,]+ leads?/);
  }

  /** Gives the campaign's id. */
  async function startOutreach(name, people, steps, { approval } = {}) {
    await upload(['URL', ...people.map(url)]);
    await page.enter('Name', name);
    while ((await stepAt(page, 0).count()) > 0) await page.press('Remove');
    for (const [index, step] of steps.entries()) await addStep(page, index, step);
    if (approval) await page.getByLabel('Let me approve').check();
    await page.press('Preview');
    await page.press('Start campaign');
    await page.sees('Funnel');
    return page.url().split('/').at(-1);
  }

  Object.assign(page, {
    open,
    choose: (label, option) => page.getByLabel(label, { exact: true }).selectOption({ label: option }),
    type: async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    },
    hasRows: (count) =>
      expect.poll(() => page.locator('main tbody tr').count(), { timeout: 30_000 }).toBe(count),
    async sync() {
      await open('Inbox');
      await page.press('Sync now');
    },
  });
  return { page, connect, upload, startOutreach };
}
