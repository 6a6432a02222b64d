import { listing, printable, table } from '../output.js';
import { commandGroup, routeCommand } from '../route-command.js';
import { withAdminSql } from './sql-user.js';

function describeKey({ tenant, apiKey }: { tenant: { id: string }; apiKey: string | null }): string {
  return `${table([
    ['Tenant', tenant.id],
    ['Key', apiKey],
  ])}\n\nThe key is shown only once.`;
}

export const tenantCommand = commandGroup('tenant', 'manage tenants, with ANDANTE_ADMIN_SECRET', [
  routeCommand('create <name>', 'POST /admin/tenants', {
    description:
      'create a tenant and show its first key; with --sandbox, one whose accounts reach only the sandbox',
    print: describeKey,
  }),
  routeCommand('list', 'GET /admin/tenants', {
    defaults: { limit: 1000 },
    print: ({ tenants }) =>
      listing(
        ['ID', 'KIND', 'NAME'],
        tenants.map(({ id, sandbox, name }) => [id, sandbox ? 'sandbox' : 'live', name]),
        'No tenants.',
      ),
  }),
  routeCommand('key <id>', 'POST /admin/tenants/:id/keys', { print: describeKey }),
  routeCommand('rename <id> <name>', 'PATCH /admin/tenants/:id', {
    print: ({ tenant }) => printable(`The tenant is now named "${tenant.name}".`),
  }),
  routeCommand('delete <id>', 'DELETE /admin/tenants/:id', {
    print: ({ tenant, adminSql }) =>
      withAdminSql(printable(`Deleted the tenant "${tenant.name}".`), adminSql, "drop its SQL user's role"),
  }),
]);
