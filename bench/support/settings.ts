import { Andante } from '../../clients/typed/index.js';
import { required } from './values.js';

const ADMIN_SECRET = 'the-admin-secret-of-this-run';

export type Tenant = Andante & { id: string; key: string };

interface Servers {
  databaseUrl: string;
  temporalAddress: string;
  sandboxUrl: string;
  apiPort: number;
}

/** The environment of an API or a worker that reaches only these servers. */
export function settingsFor(servers: Servers): Record<string, string> {
  return {
    DATABASE_URL: servers.databaseUrl,
    TEMPORAL_ADDRESS: servers.temporalAddress,
    ANDANTE_PORT: String(servers.apiPort),
    ANDANTE_ENCRYPTION_KEY: 'the-encryption-key-of-this-run-0123456789',
    ANDANTE_ADMIN_SECRET: ADMIN_SECRET,
    ANDANTE_SANDBOX_URL: servers.sandboxUrl,
    ANDANTE_LINKEDIN_URL: servers.sandboxUrl,
    ANDANTE_ALLOW_NETWORKS: '127.0.0.1',
    ANDANTE_REQUESTS_PER_MINUTE: '1000000',
  };
}

export async function addTenant(url: string): Promise<Tenant> {
  const admin = new Andante({ url, key: ADMIN_SECRET });
  const { apiKey, tenant } = await admin.call('POST /admin/tenants', {
    body: { name: 'Bench', sandbox: true },
  });
  const key = required(apiKey, 'key');
  return Object.assign(new Andante({ url, key }), { id: tenant.id, key });
}

/** Gives the URL of the tenant's read-only SQL user. */
export async function addSqlUser(url: string, id: string): Promise<string> {
  const admin = new Andante({ url, key: ADMIN_SECRET });
  const { databaseUrl } = await admin.call('POST /admin/tenants/:id/sql-user', { params: { id } });
  return required(databaseUrl, 'SQL user');
}
