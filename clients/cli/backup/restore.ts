import { createWriteStream, existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { json } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { AndanteError } from '../../../core/errors.js';
import type { Secret } from '../../../core/secret.js';
import { connectDatabase } from '../../../core/store/database.js';
import { knowsMigrations, migrate } from '../../../core/store/migrate.js';
import { loadSnapshot } from '../../../core/store/snapshot.js';
import { holdEveryTenant } from '../../../core/tenants/store/tenants.js';
import { claimDataDir, saveSecrets } from '../stack/data-dir.js';
import { withPostgres } from '../stack/postgres.js';
import { damaged, readArchive } from './archive.js';
import { MANIFEST, type Manifest, manifestSchema, SANDBOX_FILES } from './manifest.js';

/** Where it is put together, so that no start can find half of it, or find it before its writes are held. */
const WORKSHOP = 'restoring';

/** Reads the file to its end, so that a damaged one is refused before anything is made. */
async function checkArchive(file: string): Promise<Manifest> {
  let manifest: Manifest | undefined;
  const names: string[] = [];
  for await (const { name, lines } of readArchive(file)) {
    if (manifest) {
      names.push(name);
      for await (const _checked of lines);
    } else if (name === MANIFEST) manifest = manifestSchema.safeParse(await json(lines).catch(() => {})).data;
    if (!manifest) break;
  }
  const tables = names.filter((name) => !SANDBOX_FILES.includes(name));
  if (!manifest || String(tables) !== String(Object.keys(manifest.layout.tables))) throw damaged(file);
  if (!knowsMigrations(manifest.layout.migrations))
    throw new AndanteError(
      'invalid_file',
      `${file} was made by Andante ${manifest.version}, whose database is newer than this release knows.`,
      'Restore it with that release or a later one.',
    );
  return manifest;
}

async function fill(dir: string, url: Secret, file: string, { layout }: Manifest): Promise<void> {
  await migrate(url, layout.migrations);
  await loadSnapshot(url, layout, async (load) => {
    for await (const { name, lines } of readArchive(file)) {
      if (name === MANIFEST) await json(lines);
      else if (!SANDBOX_FILES.includes(name)) await load(name, lines);
      else {
        mkdirSync(dirname(join(dir, name)), { recursive: true });
        await pipeline(lines, createWriteStream(join(dir, name)));
      }
    }
  });
  await migrate(url);
  const db = connectDatabase(url);
  await holdEveryTenant(db).finally(() => db.destroy());
}

/** Makes a data folder of a backup, with all writes held. */
export async function restore(file: string, dataDir: string): Promise<Manifest> {
  const leftByARestore = [WORKSHOP, 'andante.pid', 'lost+found'];
  if (existsSync(dataDir) && readdirSync(dataDir).some((name) => !leftByARestore.includes(name)))
    throw new AndanteError(
      'conflict',
      `${dataDir} is not empty, and a restore replaces nothing.`,
      'Move it away, or give an empty --data-dir.',
    );
  const manifest = await checkArchive(file);
  const [release, workshop] = [claimDataDir(dataDir), join(dataDir, WORKSHOP)];
  const clear = (): void => rmSync(workshop, { recursive: true, force: true });
  try {
    clear();
    mkdirSync(workshop);
    await withPostgres(workshop, manifest.secrets.postgresPassword, (url) =>
      fill(workshop, url, file, manifest),
    );
    for (const name of ['sandbox', 'postgres'].filter((one) => existsSync(join(workshop, one))))
      renameSync(join(workshop, name), join(dataDir, name));
    saveSecrets(dataDir, manifest.secrets);
    return manifest;
  } finally {
    clear();
    release();
  }
}
