import { randomUUID } from 'node:crypto';
import { AndanteError } from '../../../core/errors.js';
import type { Store } from '../../../core/store/store.js';
import { findKeyByHash, issueKey, revokeKey } from '../../../core/tenants/store/api-keys.js';
import { readSecretsFile, type Secrets } from '../stack/data-dir.js';
import { hashesOf, type Manifest } from './manifest.js';

/** The secrets in the file given, which must be those of the folder that was backed up. */
export function readKeptSecrets(path: string, manifest: Manifest): Secrets {
  const secrets = readSecretsFile(path);
  const expected = manifest.hashes ?? (manifest.secrets && hashesOf(manifest.secrets));
  if (secrets && hashesOf(secrets).encryptionKey === expected?.encryptionKey) return secrets;
  throw new AndanteError(
    'invalid_file',
    secrets ? `${path} does not belong to this backup.` : `There is no file ${path}.`,
    'Use the secrets.json of the folder that was backed up, or restore without it.',
  );
}

/** Replaces the API keys that were lost with `secrets.json`. Keys that others hold keep working. */
export function replaceLostKeys(store: Store, { hashes }: Manifest): Promise<Partial<Secrets>> {
  return store.transact(async (tx) => {
    const issued: Partial<Secrets> = {};
    for (const slot of ['apiKey', 'sandboxApiKey'] as const) {
      const hash = hashes?.[slot];
      const lost = hash && (await findKeyByHash(tx.db, hash));
      if (!lost) continue;
      if (!lost.revokedAt) await revokeKey(tx, lost);
      const { tenantId, name, scope } = lost;
      issued[slot] = (await issueKey(tx, { id: randomUUID(), tenantId, name, scope })).reveal();
    }
    return { ...issued, bootstrapped: issued.sandboxApiKey !== undefined };
  });
}
