import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { freePort } from '../../clients/cli/stack/ports.js';
import { startPostgres } from '../../clients/cli/stack/postgres.js';
import { findTemporalBinary } from '../../clients/cli/stack/temporal-binary.js';
import { startTemporalServer } from '../../clients/cli/stack/temporal-server.js';
import { Secret } from '../../core/secret.js';
import { migrate } from '../../core/store/migrate.js';

const TEMPLATE = 'migrated';

async function createTemplate(postgresUrl) {
  const client = new pg.Client(postgresUrl);
  await client.connect();
  await client.query(`create database ${TEMPLATE}`).finally(() => client.end());
  await migrate(new Secret(postgresUrl.replace(/postgres$/, TEMPLATE)));
}

/** One real Postgres and one real Temporal for the run. Each test file takes a database and a task queue. */
export default async function setup({ provide }) {
  const dataDir = mkdtempSync(join(tmpdir(), 'andante-test-'));
  const [postgres, temporal] = await Promise.all([
    startPostgres({
      dataDir,
      port: await freePort(),
      password: 'test',
      settings: { fsync: 'off', max_connections: '200' },
    }),
    startTemporalServer({ dataDir, port: await freePort(), uiPort: await freePort(), namespace: 'default' }),
    findTemporalBinary('test-server'),
  ]);
  await createTemplate(postgres.url);
  provide('migratedTemplate', TEMPLATE);
  provide('postgresUrl', postgres.url);
  provide('temporalAddress', temporal.address);
  return async () => {
    await Promise.all([postgres.stop(), temporal.stop()]);
    rmSync(dataDir, { recursive: true, force: true });
  };
}
