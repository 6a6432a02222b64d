import { createWriteStream, existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { json } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { loadConfig } from '../../../core/config.js';
import { AndanteError } from '../../../core/errors.js';
import { withOfflineStore } from '../../../core/process/offline-store.js';
import { upgradeDatabase } from '../../../core/process/upgrade-database.js';
import { discardLostSecrets, type LostSecrets } from '../../../core/recovery/lost-secrets.js';
import type { Secret } from '../../../core/secret.js';
import { connectDatabase } from '../../../core/store/database.js';
import { knowsMigrations, migrate } from '../../../core/store/migrate.js';
import { loadSnapshot } from '../../../core/store/snapshot.js';
import { forgetOrigins } from '../../../core/tenants/store/origins.js';
import { claimDataDir, newSecrets, SECRETS_FILE, type Secrets, saveSecrets } from '../stack/data-dir.js';
import { withPostgres } from '../stack/postgres.js';
import { damaged, readArchive } from './archive.js';
import { MANIFEST, type Manifest, manifestSchema, SANDBOX_FILES } from './manifest.js';
import { readKeptSecrets, replaceLostKeys } from './restored-secrets.js';

/** Where it is put together, so that no start can find half of it. */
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
      `${file} was made by Andante ${manifest.version}, which is newer than this release.`,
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
        mkdirSync(dirname(join(dir, name)), { recursive: true, mode: 0o700 });
        await pipeline(lines, createWriteStream(join(dir, name)));
      }
    }
  });
  await upgradeDatabase(url);
  const db = connectDatabase(url);
  await forgetOrigins(db).finally(() => db.destroy());
}

export interface Restored {
  manifest: Manifest;
  /** Set if the folder's secrets were not at hand, so that new ones were made. */
  lost?: LostSecrets;
}

/** Issues new API keys, and drops what only the lost encryption key could open. */
function startAnew(
  url: Secret,
  manifest: Manifest,
  fresh: Secrets,
): Promise<{ secrets: Secrets; lost: LostSecrets }> {
  const config = loadConfig({
    DATABASE_URL: url.reveal(),
    ANDANTE_ENCRYPTION_KEY: process.env.ANDANTE_ENCRYPTION_KEY || fresh.encryptionKey,
  });
  return withOfflineStore(config, async (store) => ({
    secrets: { ...fresh, ...(await replaceLostKeys(store, manifest)) },
    lost: await discardLostSecrets(store),
  }));
}

/** Makes a data folder of a backup. Its first start holds all writes. */
export async function restore(file: string, dataDir: string, secretsFile?: string): Promise<Restored> {
  const harmless = [WORKSHOP, 'andante.pid', '.gitignore', 'lost+found', SECRETS_FILE];
  const present = existsSync(dataDir) ? readdirSync(dataDir) : [];
  if (present.some((name) => !harmless.includes(name)))
    throw new AndanteError(
      'conflict',
      `${dataDir} is not empty, and a restore never overwrites data.`,
      'Move that folder away, or choose an empty --data-dir.',
    );
  const manifest = await checkArchive(file);
  // A secrets.json that is already in the folder is checked too, since it is about to be overwritten.
  const secretsFiles = [
    secretsFile,
    present.includes(SECRETS_FILE) ? join(dataDir, SECRETS_FILE) : undefined,
  ];
  const [kept = manifest.secrets] = secretsFiles.flatMap((path) =>
    path ? [readKeptSecrets(path, manifest)] : [],
  );
  const initial = kept ?? newSecrets();

  const release = claimDataDir(dataDir);
  const workshop = join(dataDir, WORKSHOP);
  const clear = (): void => rmSync(workshop, { recursive: true, force: true });
  try {
    clear();
    mkdirSync(workshop);
    const { secrets, lost } = await withPostgres(workshop, initial.postgresPassword, async (url) => {
      await fill(workshop, url, file, manifest);
      return kept ? { secrets: kept, lost: undefined } : startAnew(url, manifest, initial);
    });
    for (const name of ['sandbox', 'postgres'].filter((one) => existsSync(join(workshop, one))))
      renameSync(join(workshop, name), join(dataDir, name));
    saveSecrets(dataDir, secrets);
    return { manifest, lost };
  } finally {
    clear();
    release();
  }
}
