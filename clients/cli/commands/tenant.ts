import { listing, table } from '../output.js';
import { commandGroup, routeCommand } from '../route-command.js';

export const tenantCommand = commandGroup('tenant', 'create and list tenants, with ANDANTE_ADMIN_SECRET', [
  routeCommand('create <name>', 'POST /admin/tenants', {
    description:
      'create a tenant and show its first key; with --sandbox, one whose accounts reach only the sandbox',
    print: ({ tenant, apiKey }) =>
      `${table([
        ['Tenant', tenant.id],
        ['Key', apiKey],
      ])}\n\nThe key is shown only this once.`,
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
]);
