// Migrates an empty embedded Postgres, and writes its tables to core/store/schema.ts.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from '../../clients/cli/stack/ports.js';
import { startPostgres } from '../../clients/cli/stack/postgres.js';
import { Secret } from '../../core/secret.js';
import { connectDatabase } from '../../core/store/database.js';
import { migrate } from '../../core/store/migrate.js';
import { renderTableTypes, SCHEMA_FILE } from './render.js';

const dataDir = mkdtempSync(join(tmpdir(), 'andante-tables-'));
const postgres = await startPostgres({
  dataDir,
  port: await freePort(),
  password: 'tables',
  settings: { fsync: 'off' },
});
const url = new Secret(postgres.url);
const db = connectDatabase(url);
try {
  await migrate(url);
  writeFileSync(SCHEMA_FILE, await renderTableTypes(db));
} finally {
  await db.destroy();
  await postgres.stop();
  rmSync(dataDir, { recursive: true, force: true });
}
