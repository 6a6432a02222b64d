import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { startCluster } from '../support/cluster.js';
import { type Result, timed } from '../support/figures.js';
import { leadFile } from '../support/lead-file.js';

const [LEADS, TABLES] = [100_000, ['people', 'list_rows']];

export async function measureImport(): Promise<Result[]> {
  const cluster = await startCluster({ workers: 0 });
  const [client, file] = [await cluster.tenant(), await leadFile(cluster, LEADS)];
  const importMs = await timed(() => client.call('POST /lists', { file }));

  const db = new pg.Client(cluster.postgres.url);
  await db.connect();
  // Postgres may run as another user.
  const folder = mkdtempSync(join(tmpdir(), 'andante-copy-'));
  chmodSync(folder, 0o733);
  let copyMs = 0;
  for (const table of TABLES) {
    await db.query(
      `create table ${table}_copy (like ${table} including all); copy ${table} to '${join(folder, table)}'`,
    );
    copyMs += await timed(() => db.query(`copy ${table}_copy from '${join(folder, table)}'`));
  }
  const {
    rows: [{ count }],
  } = await db.query('select count(*) from list_rows_copy');
  rmSync(folder, { recursive: true });
  await db.end();
  await cluster.stop();
  return [
    {
      what: `Import of ${count} leads`,
      figure: `${(importMs / 1000).toFixed(1)} s: ${(importMs / copyMs).toFixed(1)}x`,
      baseline: `COPY of the same rows with the same indexes, ${(copyMs / 1000).toFixed(1)} s`,
      target: 'within 3x',
      holds: Number(count) === LEADS && importMs <= 3 * copyMs,
    },
  ];
}
