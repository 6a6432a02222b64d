import { randomBytes } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { AndanteError } from '../../../core/errors.js';
import { identify, runningPid } from './processes.js';

export const DEFAULT_DATA_DIR = '.andante';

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
  if (!existsSync(path)) return undefined;
  try {
    return schema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    throw new AndanteError(
      'invalid_request',
      `${path} cannot be read, or is damaged.`,
      'Run as the user who owns it, or put back a copy of it.',
    );
  }
}

/** Whole or not at all, and for the owner's eyes only. */
function write(path: string, value: object): void {
  writeFileSync(`${path}.new`, `${JSON.stringify(value, null, 2)}\n`, { mode: 0o600, flush: true });
  renameSync(`${path}.new`, path);
}

export function readRuntime(dataDir: string): Runtime | undefined {
  return read(join(dataDir, 'runtime.json'), runtimeSchema);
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
  return runningPid(join(dataDir, 'andante.pid')) !== undefined;
}

/** Takes the folder for this process, and gives the way to let it go. */
export function claimDataDir(dataDir: string): () => void {
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  // The folder may lie in a repository, under any name.
  const ignoreFile = join(dataDir, '.gitignore');
  if (!existsSync(ignoreFile)) writeFileSync(ignoreFile, '*\n');
  const lock = join(dataDir, 'andante.pid');
  const claim = `${lock}.${process.pid}`;
  writeFileSync(claim, identify(process.pid) ?? '');
  try {
    if (existsSync(lock) && !runningPid(lock)) rmSync(lock, { force: true });
    linkSync(claim, lock);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    throw new AndanteError(
      'conflict',
      `Andante already runs on ${dataDir}, as process ${runningPid(lock)}.`,
      'Stop it first, or give this one another --data-dir.',
    );
  } finally {
    rmSync(claim);
  }
  // The file says "ready", so a killed run's must not be found.
  const forgetRuntime = (): void => rmSync(join(dataDir, 'runtime.json'), { force: true });
  forgetRuntime();
  return (): void => {
    forgetRuntime();
    rmSync(lock, { force: true });
  };
}
