import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { until } from '../../bench/support/async.js';
import type { Runtime } from '../../clients/cli/stack/data-dir.js';
import { Andante } from '../../clients/typed/index.js';
import { sandboxControl } from '../../sandbox/control-client.js';

const SENDERS = ['ana', 'ben'];
const COLUMNS = ['Status', 'AndanteName', 'AndanteUserId', 'Type', 'Workflow ID'];

/** Starts the work that docs/temporal-ui.md uses in its examples, and returns the workflow id of a waiting lead. */
async function startExamples(runtime: Runtime): Promise<string> {
  const sandbox = sandboxControl(runtime.sandboxUrl);
  const admin = new Andante({ url: runtime.apiUrl, key: runtime.adminSecret });
  const { apiKey } = await admin.call('POST /admin/tenants', { body: { name: 'Pictures', sandbox: true } });
  const api = new Andante({ url: runtime.apiUrl, key: String(apiKey), userId: 'ana' });
  for (const [index, userId] of SENDERS.entries()) {
    const { cookies, memberId } = await sandbox.signIn({ member: 100 + index });
    await sandbox.behave({ viewer: memberId, acceptPercent: 0, replyPercent: 0 });
    await api.call('POST /session', { userId, body: { cookies } });
    await api.call('PATCH /accounts/:userId', { params: { userId }, body: { pace: 'fast' } });
  }

  await api.call('POST /schedules', {
    body: {
      type: 'search',
      name: 'Weekly engineers',
      every: '1w',
      search: { keywords: 'engineer' },
      maxResults: 5,
    },
  });
  await api.call('POST /dossiers', { body: { company: 'foxglove-systems', scope: 'quick' } });
  const people = await sandbox.people({ start: 900, count: 4 });
  const { list } = await api.call('POST /lists', {
    file: people.map(({ publicId }) => `linkedin.com/in/${publicId}`).join('\n'),
  });
  const { campaign } = await api.call('POST /campaigns', {
    body: {
      type: 'outreach',
      name: 'Berlin founders',
      listId: list.id,
      senders: SENDERS,
      steps: [{ type: 'visit' }, { type: 'invite' }, { type: 'message', text: 'Thanks for connecting.' }],
    },
  });
  return until(
    async () => {
      const { leads } = await api.call('GET /campaigns/:id/leads', { params: { id: campaign.id } });
      const waiting = leads.filter((lead) => lead.waiting?.reason === 'acceptance');
      return waiting.length === people.length && waiting[0]?.workflowId;
    },
    { forMs: 60_000, what: 'every lead is waiting for an acceptance' },
  );
}

export async function pictureTemporal(page: Page, runtime: Runtime, folder: string): Promise<void> {
  const workflowId = await startExamples(runtime);
  const workflowsUrl = `${runtime.temporalUiUrl}/namespaces/default/workflows`;

  // The Temporal UI remembers the chosen columns in local storage.
  const columns = JSON.stringify({ default: COLUMNS.map((label) => ({ label })) });
  await page.addInitScript(`localStorage.setItem('namespace-workflow-table-columns', '${columns}')`);
  await page.setViewportSize({ width: 1680, height: 860 });
  await page.goto(workflowsUrl);
  await page.getByText('Weekly engineers').first().waitFor();
  await page.screenshot({ path: join(folder, 'temporal-list.png') });

  await page.setViewportSize({ width: 1600, height: 1040 });
  await page.goto(`${workflowsUrl}/${workflowId}`);
  await page.getByText('Step 3 of 3').first().waitFor();
  await page.screenshot({ path: join(folder, 'temporal.png'), animations: 'disabled' });
}
