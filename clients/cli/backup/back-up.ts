import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isFullDiskError, noRoomFor } from '../../../core/disk.js';
import { AndanteError } from '../../../core/errors.js';
import { VERSION } from '../../../core/package.js';
import { Secret } from '../../../core/secret.js';
import { createCipher } from '../../../core/store/cipher.js';
import { readSnapshot, type Snapshot } from '../../../core/store/snapshot.js';
import { readJournal } from '../../../sandbox/journal.js';
import { withHashedCookie } from '../../../sandbox/sessions.js';
import { claimDataDir, isInUse, readRuntime, readSecrets, type Secrets } from '../stack/data-dir.js';
import { withPostgres } from '../stack/postgres.js';
import { type Section, writeArchive } from './archive.js';
import { hashesOf, MANIFEST, type Manifest, SANDBOX_FILES } from './manifest.js';

function nothingIn(dataDir: string): AndanteError {
  return new AndanteError(
    'not_found',
    `There is no database of Andante in ${dataDir}.`,
    'Pass the same --data-dir as to `npm start`. If it runs with a DATABASE_URL, set that too.',
  );
}

/** The running stack's database, or else the folder's, which is started for the purpose. */
async function withDatabase<T>(
  dataDir: string,
  secrets: Secrets,
  work: (url: Secret) => Promise<T>,
): Promise<T> {
  const url = (isInUse(dataDir) && readRuntime(dataDir)?.databaseUrl) || process.env.DATABASE_URL;
  if (url) return work(new Secret(url));
  if (!existsSync(join(dataDir, 'postgres'))) throw nothingIn(dataDir);
  const release = claimDataDir(dataDir);
  return withPostgres(dataDir, secrets.postgresPassword, work).finally(release);
}

/** A sandbox file that cannot be read must not cost the backup of real data. */
function sandboxSection(dataDir: string, name: string): Section[] {
  const path = join(dataDir, name);
  if (!existsSync(path)) return [];
  try {
    // Cookies are in the clear if this release has never started the folder.
    const entries = readJournal<{ type: string }>(path).map(withHashedCookie);
    return [{ name, lines: entries.map((entry) => Buffer.from(`${JSON.stringify(entry)}\n`)) }];
  } catch (error) {
    console.error(`The backup leaves out ${name}, which cannot be read: ${(error as Error).message}`);
    return [];
  }
}

function* sectionsOf(dataDir: string, manifest: Manifest, { rowsOf }: Snapshot): Generator<Section> {
  yield { name: MANIFEST, lines: [Buffer.from(`${JSON.stringify(manifest)}\n`)] };
  for (const name of Object.keys(manifest.layout.tables)) yield { name, lines: rowsOf(name) };
  // After the tables, so that the sandbox knows all that they do.
  for (const name of SANDBOX_FILES) yield* sandboxSection(dataDir, name);
}

/** Temporal's database is left out: every workflow begins afresh from Postgres, and so cannot be out of step with it. */
export async function backUp(dataDir: string, file: string): Promise<Manifest> {
  const secrets = readSecrets(dataDir);
  if (!secrets) throw nothingIn(dataDir);
  if (existsSync(file))
    throw new AndanteError('invalid_request', `${file} exists already.`, 'Choose another file name.');
  if (!existsSync(dirname(file)))
    throw new AndanteError('invalid_request', `There is no folder ${dirname(file)}.`, 'Create it first.');
  return withDatabase(dataDir, secrets, (url) =>
    readSnapshot(url, async (snapshot) => {
      const { layout, sealedSample } = snapshot;
      const hasEncryptionKey =
        !sealedSample || createCipher(new Secret([secrets.encryptionKey])).isCurrent(sealedSample);
      const manifest = {
        version: VERSION,
        madeAt: new Date().toISOString(),
        hashes: hashesOf(secrets),
        hasEncryptionKey,
        layout,
      };
      await writeArchive(file, sectionsOf(dataDir, manifest, snapshot)).catch((error: unknown) => {
        throw isFullDiskError(error) ? noRoomFor(file) : error;
      });
      return manifest;
    }),
  );
}
