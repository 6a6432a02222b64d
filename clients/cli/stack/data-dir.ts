import { randomBytes } from 'node:crypto';
import {
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { isDiskFull, isFullDiskError, noRoomFor } from '../../../core/disk.js';
import { AndanteError } from '../../../core/errors.js';
import { assertWritable, isAccessError, noAccessTo } from './ownership.js';
import { pidFileText, processIn, runningPid } from './pid-files.js';

export const DEFAULT_DATA_DIR = '.andante';

/** The files that a start opens. The folder may also hold others, such as a log that the user keeps there. */
const OWN_FILES =
  /^(secrets\.json|andante\.pid|postgres\.(log|pid|port)|temporal\.(log|pid|version|db(-wal|-shm)?))$/;

const lockIn = (dataDir: string): string => join(dataDir, 'andante.pid');

const runtimeSchema = z.object({
  apiUrl: z.string(),
  apiKey: z.string(),
  sandboxApiKey: z.string(),
  temporalAddress: z.string(),
  temporalUiUrl: z.string().nullable(),
  sandboxUrl: z.string(),
  databaseUrl: z.string(),
  adminSecret: z.string(),
});
export type Runtime = z.infer<typeof runtimeSchema>;

export const secretsSchema = z.object({
  encryptionKey: z.string(),
  adminSecret: z.string(),
  postgresPassword: z.string(),
  apiKey: z.string().optional(),
  sandboxApiKey: z.string().optional(),
  bootstrapped: z.boolean().optional(),
});
export type Secrets = z.infer<typeof secretsSchema>;

function read<T>(path: string, schema: z.ZodType<T>): T | undefined {
  try {
    return schema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    if (isAccessError(error)) throw noAccessTo(resolve(path), resolve(dirname(path)));
    throw new AndanteError('invalid_request', `${path} is damaged.`, 'Replace it with a copy of the file.');
  }
}

/** The file appears whole or not at all, and only its owner can read it. */
function write(path: string, value: object): void {
  writeFileSync(`${path}.new`, `${JSON.stringify(value, null, 2)}\n`, { mode: 0o600, flush: true });
  renameSync(`${path}.new`, path);
}

/** A copy of a running folder has the original's file, whose URLs and keys must not be taken for the copy's. */
export function readRuntime(dataDir: string): Runtime | undefined {
  const runtime = read(join(dataDir, 'runtime.json'), runtimeSchema);
  return runtime && pidOfOriginal(dataDir) === undefined ? runtime : undefined;
}

export function writeRuntime(dataDir: string, runtime: Runtime): void {
  write(join(dataDir, 'runtime.json'), runtime);
}

export const SECRETS_FILE = 'secrets.json';

export function saveSecrets(dataDir: string, secrets: Secrets): void {
  write(join(dataDir, SECRETS_FILE), secrets);
}

export function readSecretsFile(path: string): Secrets | undefined {
  return read(path, secretsSchema);
}

export function readSecrets(dataDir: string): Secrets | undefined {
  return readSecretsFile(join(dataDir, SECRETS_FILE));
}

export function newSecrets(): Secrets {
  const random = (): string => randomBytes(32).toString('hex');
  return { encryptionKey: random(), adminSecret: random(), postgresPassword: random() };
}

export function loadSecrets(dataDir: string): Secrets {
  const stored = readSecrets(dataDir);
  const secrets = stored ?? newSecrets();
  if (!stored) saveSecrets(dataDir, secrets);
  return secrets;
}

export function isInUse(dataDir: string): boolean {
  return runningPid(lockIn(dataDir)) !== undefined;
}

/** If this folder is a copy of one that is still in use, returns the id of the process that uses the original. */
function pidOfOriginal(dataDir: string): number | undefined {
  const found = processIn(lockIn(dataDir));
  return found?.folder === 'another' ? found.pid : undefined;
}

function prepareFolder(dataDir: string): void {
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  } catch (error) {
    if (isFullDiskError(error)) throw noRoomFor(dataDir);
    if (isAccessError(error)) throw noAccessTo(dataDir, dataDir);
    if (!['EEXIST', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    throw new AndanteError('invalid_request', `${dataDir} is not a folder.`, 'Choose another --data-dir.');
  }
  assertWritable(dataDir, dataDir);
  for (const name of readdirSync(dataDir).filter((file) => OWN_FILES.test(file)))
    assertWritable(join(dataDir, name), dataDir);
  if (isDiskFull(dataDir)) throw noRoomFor(dataDir);
  // The folder may lie in a repository, under any name.
  const ignoreFile = join(dataDir, '.gitignore');
  if (!existsSync(ignoreFile)) writeFileSync(ignoreFile, '*\n');
}

/** Takes the folder for this process, and returns the function that releases it. */
export function claimDataDir(dataDir: string): () => void {
  prepareFolder(dataDir);
  const original = pidOfOriginal(dataDir);
  if (original)
    console.error(
      `${dataDir} is a copy of a folder that is still in use, by process ${original}. Do not run both with real accounts: neither counts the other's requests against the daily caps.`,
    );
  const lock = lockIn(dataDir);
  const claim = `${lock}.${process.pid}`;
  try {
    writeFileSync(claim, pidFileText(process.pid, dataDir));
    if (existsSync(lock) && !runningPid(lock)) rmSync(lock, { force: true });
    linkSync(claim, lock);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    const user = processIn(lock);
    const ifCopy = user?.folder === 'unknown' ? ' If this folder is a copy, delete its .pid files.' : '';
    throw new AndanteError(
      'conflict',
      `Andante already runs on ${dataDir}, as process ${user?.pid}.`,
      `Stop it first, or choose another --data-dir.${ifCopy}`,
    );
  } finally {
    rmSync(claim, { force: true });
  }
  // The file says "ready", so a killed run's must not be found.
  const forgetRuntime = (): void => rmSync(join(dataDir, 'runtime.json'), { force: true });
  forgetRuntime();
  return (): void => {
    forgetRuntime();
    rmSync(lock, { force: true });
  };
}
