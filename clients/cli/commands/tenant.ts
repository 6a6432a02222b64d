import { Command } from 'commander';
import { Andante } from '../../typed/index.js';
import { addressOf, type ConnectionOptions, clientCommand } from '../connection.js';
import { show, table } from '../output.js';

const admin = (options: ConnectionOptions): Andante => new Andante(addressOf(options, 'admin'));

export const tenantCommand = new Command('tenant')
  .description('create and list tenants, with ANDANTE_ADMIN_SECRET')
  .addCommand(
    clientCommand('create')
      .description(
        'create a tenant and show its first key; with --sandbox, one whose accounts reach only the sandbox',
      )
      .argument('<name>')
      .action(async (name: string, options: ConnectionOptions) => {
        const created = await admin(options).call('POST /admin/tenants', {
          body: { name, sandbox: options.sandbox },
        });
        show(
          options,
          created,
          ({ tenant, apiKey }) =>
            `${table([
              ['Tenant', tenant.id],
              ['Key', apiKey],
            ])}\n\nThe key is shown only this once.`,
        );
      }),
  )
  .addCommand(
    clientCommand('list').action(async (options: ConnectionOptions) => {
      show(
        options,
        await admin(options).call('GET /admin/tenants', { query: { limit: 1000 } }),
        ({ tenants }) =>
          table([
            ['ID', 'KIND', 'NAME'],
            ...tenants.map(({ id, sandbox, name }) => [id, sandbox ? 'sandbox' : 'live', name]),
          ]),
      );
    }),
  );
