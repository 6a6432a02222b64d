import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { until } from '../../bench/support/async.js';
import { ROOT } from '../../bench/support/checkout.js';
import type { Runtime } from '../../clients/cli/stack/data-dir.js';
import { Andante } from '../../clients/typed/index.js';

const WIDTH = 1440;
const NOTE = 'Hi {{firstName}}, {{iceBreaker | default: "I like what you are building"}}. Shall we connect?';

/** Follows docs/guide.md in the dashboard, so it fails if a button that the guide names is gone. */
export async function pictureGuide(page: Page, runtime: Runtime, folder: string): Promise<void> {
  const api = new Andante({ url: runtime.apiUrl, key: runtime.sandboxApiKey });
  const click = (name: string): Promise<void> =>
    page.getByRole('button', { name, exact: true }).first().click();
  const follow = (name: string): Promise<void> => page.getByRole('link', { name }).first().click();
  const waitFor = (text: string): Promise<void> =>
    page.getByText(text).filter({ visible: true }).first().waitFor();

  async function save(name: string, height: number, scrollTo = 'main'): Promise<void> {
    await page.getByRole('status', { name: 'Loading' }).first().waitFor({ state: 'hidden' });
    await page.setViewportSize({ width: WIDTH, height });
    await page.mouse.move(0, 0);
    const top = (await page.locator(scrollTo).boundingBox())?.y ?? 0;
    await page.evaluate(`scrollBy(0, ${top - 12})`);
    await page.screenshot({ path: join(folder, `${name}.png`) });
  }

  async function openApprovals(count: number): Promise<void> {
    await until(async () => (await api.call('GET /approvals')).total === count, { forMs: 90_000 });
    await follow('Approvals');
    await waitFor(`Approve these ${count}`);
    await page.getByRole('link', { name: `Approvals ${count}` }).waitFor();
  }

  async function approve(count: number): Promise<void> {
    await click(`Approve these ${count}`);
    await click(`Yes, approve these ${count}`);
    await page.getByRole('dialog').waitFor({ state: 'hidden' });
    await follow('Campaigns');
  }

  await page.goto(`${runtime.apiUrl}/#/sign-in/${runtime.apiKey}/${runtime.sandboxApiKey}`);
  await click('Try the sandbox');
  await follow('New outreach');
  await click('Upload a list');
  await page.getByLabel('File', { exact: true }).setInputFiles(join(ROOT, 'examples/leads.csv'));
  await click('Import');
  await waitFor('Imported 6 leads');
  await page.getByRole('button', { name: 'Remove', exact: true }).nth(1).click();
  await page.getByLabel('Note', { exact: true }).fill(NOTE);
  await page.getByLabel('Name', { exact: true }).fill('My first campaign');
  await page.getByLabel('Let me approve each text before it is sent').check();
  await click('Preview');
  await waitFor('What each lead would get');
  await save('guide-preview', 960, '.stack:has(h2:text-is("Forecast"))');

  await click('Start campaign');
  await openApprovals(6);
  await save('guide-approvals', 860);
  await approve(6);
  await openApprovals(5);
  await approve(5);
  await follow('My first campaign');
  await waitFor('They wrote');
  await waitFor('5 of 6 leads finished');
  await page.reload();
  await waitFor('They wrote');
  await save('dashboard', 1490);

  await follow('Inbox');
  await follow('Nkechi Rookfield');
  await click('Interested');
  await page.locator('.threads').getByText('Interested', { exact: true }).waitFor();
  await page.getByLabel('Reply as').fill('Does Tuesday suit you?');
  await save('guide-inbox', 1040);
}
