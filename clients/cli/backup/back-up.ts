import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { AndanteError } from '../../../core/errors.js';
import { VERSION } from '../../../core/package.js';
import { Secret } from '../../../core/secret.js';
import { createCipher } from '../../../core/store/cipher.js';
import { readSnapshot, type Snapshot } from '../../../core/store/snapshot.js';
import { withHashedCookie } from '../../../sandbox/sessions.js';
import { claimDataDir, isInUse, readRuntime, readSecrets, type Secrets } from '../stack/data-dir.js';
import { withPostgres } from '../stack/postgres.js';
import { type Section, writeArchive } from './archive.js';
import { hashesOf, MANIFEST, type Manifest, SANDBOX_FILES } from './manifest.js';

function nothingIn(dataDir: string): AndanteError {
  return new AndanteError(
    'not_found',
    `There is no database of Andante in ${dataDir}.`,
    'Give the --data-dir that `npm start` was given. If it was given a DATABASE_URL, set that too.',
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

/** The last line may be half written. Cookies are in the clear if this release has never started the folder. */
function* journalLines(path: string): Generator<Buffer> {
  for (const line of readFileSync(path, 'utf8').split('\n').slice(0, -1))
    yield Buffer.from(`${JSON.stringify(withHashedCookie(JSON.parse(line)))}\n`);
}

function* sectionsOf(dataDir: string, manifest: Manifest, { rowsOf }: Snapshot): Generator<Section> {
  yield { name: MANIFEST, lines: [Buffer.from(`${JSON.stringify(manifest)}\n`)] };
  for (const name of Object.keys(manifest.layout.tables)) yield { name, lines: rowsOf(name) };
  // After the tables, so that the sandbox knows all that they do.
  for (const name of SANDBOX_FILES.filter((file) => existsSync(join(dataDir, file))))
    yield { name, lines: journalLines(join(dataDir, name)) };
}

/** Temporal's database is left out: every workflow begins afresh from Postgres, and so cannot be out of step with it. */
export async function backUp(dataDir: string, file: string): Promise<Manifest> {
  const secrets = readSecrets(dataDir);
  if (!secrets) throw nothingIn(dataDir);
  if (existsSync(file))
    throw new AndanteError('invalid_request', `${file} exists already.`, 'Give another name.');
  if (!existsSync(dirname(file)))
    throw new AndanteError('invalid_request', `There is no folder ${dirname(file)}.`, 'Make it first.');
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
      await writeArchive(file, sectionsOf(dataDir, manifest, snapshot));
      return manifest;
    }),
  );
}
