import { Command } from 'commander';
import { AndanteError } from '../../domain/errors.js';
import { type ApiClient, apiClient } from '../api-client.js';
import { DEFAULT_DATA_DIR, readRuntime } from '../stack/data-dir.js';

interface Tenant {
  id: string;
  name: string;
  sandbox: boolean;
}

function adminClient(): ApiClient {
  const { url, dataDir } = tenantCommand.opts<{ url?: string; dataDir: string }>();
  // The local stack's secret is never sent to some other address.
  const runtime = url ? undefined : readRuntime(dataDir);
  const key = process.env.ANDANTE_ADMIN_SECRET || runtime?.adminSecret;
  if (key) return apiClient({ url: url ?? runtime?.apiUrl ?? 'http://127.0.0.1:3000', key });
  throw new AndanteError(
    'unauthorized',
    `There is no admin secret, and no stack runs on ${dataDir}.`,
    'Set ANDANTE_ADMIN_SECRET, or run `npm start`.',
  );
}

export const tenantCommand = new Command('tenant')
  .description('create and list tenants')
  .option('--url <url>', "the API's address, if it is not the local stack's")
  .option('--data-dir <dir>', "the local stack's folder", DEFAULT_DATA_DIR);

tenantCommand
  .command('create <name>')
  .description('create a tenant and show its first key')
  .option('--sandbox', 'its accounts talk only to the simulated LinkedIn', false)
  .action(async (name: string, { sandbox }: { sandbox: boolean }) => {
    const { tenant, apiKey } = await adminClient().post<{ tenant: Tenant; apiKey: string }>(
      '/admin/tenants',
      { name, sandbox },
    );
    console.log(`Tenant  ${tenant.id}\nKey     ${apiKey}\n\nThe key is shown only this once.`);
  });

tenantCommand
  .command('list')
  .description('list tenants')
  .action(async () => {
    for (let cursor: string | null = '0'; cursor; ) {
      const page: { tenants: Tenant[]; nextCursor: string | null } = await adminClient().get(
        `/admin/tenants?cursor=${cursor}`,
      );
      for (const { id, name, sandbox } of page.tenants)
        console.log(`${id}  ${sandbox ? 'sandbox' : 'live   '}  ${name}`);
      cursor = page.nextCursor;
    }
  });
