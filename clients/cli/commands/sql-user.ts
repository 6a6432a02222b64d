import { Option } from 'commander';
import { AndanteError } from '../../../core/errors.js';
import { Andante, type Reply } from '../../typed/index.js';
import { addressOf, type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { localTime, show, table } from '../output.js';

type Options = ConnectionOptions & { revoke?: boolean; status?: boolean };

const IS_ID = /^[\da-f-]{36}$/i;

/** Without a tenant, it is the one that the other commands work with. */
async function tenantIdOf(admin: Andante, given: string | undefined, options: Options): Promise<string> {
  if (given === undefined) return (await connect(options).call('GET /tenant')).tenant.id;
  if (IS_ID.test(given)) return given;
  const { tenants } = await admin.call('GET /admin/tenants', { query: { limit: 1000 } });
  const [tenant, namesake] = tenants.filter(({ name }) => name === given);
  if (tenant && !namesake) return tenant.id;
  throw new AndanteError(
    'invalid_request',
    tenant ? `Several tenants are named "${given}".` : `No tenant is named "${given}".`,
    'Give its id, which `andante tenant list` shows.',
  );
}

export function withAdminSql(text: string, adminSql: string | null, purpose: string): string {
  if (!adminSql) return text;
  return `${text}\n\nAndante's database user lacks the rights to ${purpose}. Have an administrator run this in Andante's database:\n\n${adminSql}`;
}

function adviceOnCreated({ sqlUser, adminSql }: Reply<'POST /admin/tenants/:id/sql-user'>): string {
  return withAdminSql(
    'The password is shown only once. Any earlier SQL user of this tenant has lost its access.',
    adminSql,
    sqlUser?.canLogIn ? 'drop the earlier role' : 'create the role, so the URL does not work yet',
  );
}

function describeRevoked({ revoked, adminSql }: Reply<'DELETE /admin/tenants/:id/sql-user'>): string {
  const outcome = revoked ? 'Revoked. The SQL user sees no more rows.' : 'This tenant has no SQL user.';
  return withAdminSql(outcome, adminSql, 'drop the role');
}

function describeStatus({ sqlUser }: Reply<'GET /admin/tenants/:id/sql-user'>): string {
  if (!sqlUser) return 'This tenant has no SQL user.';
  const facts = table([
    ['URL', sqlUser.url],
    ['Created', localTime(sqlUser.createdAt)],
  ]);
  return sqlUser.canLogIn
    ? facts
    : `${facts}\n\nThis server lacks the role, or does not let it log in. Run \`andante sql-user\` for a new one.`;
}

export const sqlUserCommand = clientCommand('sql-user')
  .description("create or replace a tenant's read-only Postgres user, with ANDANTE_ADMIN_SECRET")
  .argument('[tenant]', 'the id or name of the tenant (default: the tenant of your API key)')
  .option('--status', 'show the current SQL user, and change nothing')
  .addOption(new Option('--revoke', 'revoke the SQL user, and end its sessions').conflicts('status'))
  .action(async (tenant: string | undefined, options: Options) => {
    const admin = new Andante(addressOf(options, 'admin'));
    const request = { params: { id: await tenantIdOf(admin, tenant, options) } };
    if (options.status)
      show(options, await admin.call('GET /admin/tenants/:id/sql-user', request), describeStatus);
    else if (options.revoke)
      show(options, await admin.call('DELETE /admin/tenants/:id/sql-user', request), describeRevoked);
    else {
      const created = await admin.call('POST /admin/tenants/:id/sql-user', request);
      // Standard output has only the URL, so that a shell can pass it on.
      show(options, created, ({ databaseUrl }) => databaseUrl ?? '');
      if (!options.json) console.error(adviceOnCreated(created));
    }
  });
