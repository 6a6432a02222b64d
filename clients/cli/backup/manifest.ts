import { z } from 'zod';
import { Secret } from '../../../core/secret.js';
import { hashOf } from '../../../core/tenants/store/api-keys.js';
import { type Secrets, secretsSchema } from '../stack/data-dir.js';

const hashesSchema = secretsSchema.pick({ encryptionKey: true, apiKey: true, sandboxApiKey: true });

export function hashesOf({ encryptionKey, apiKey, sandboxApiKey }: Secrets): z.infer<typeof hashesSchema> {
  return {
    encryptionKey: hashOf(new Secret(encryptionKey)),
    apiKey: apiKey && hashOf(new Secret(apiKey)),
    sandboxApiKey: sandboxApiKey && hashOf(new Secret(sandboxApiKey)),
  };
}

/** A backup's first section. Then comes one for each table, and one for each of the sandbox's files. */
export const manifestSchema = z.object({
  version: z.string(),
  madeAt: z.string(),
  /** By these, a restore recognises the right `secrets.json`, or finds the keys to replace. */
  hashes: hashesSchema.optional(),
  /** Older backups hold the secrets themselves. */
  secrets: secretsSchema.optional(),
  /** False if the stack was given its own ANDANTE_ENCRYPTION_KEY, which is in no file of ours. */
  hasEncryptionKey: z.boolean(),
  layout: z.object({
    migrations: z.array(z.string()),
    tables: z.record(z.string(), z.array(z.string())),
    sequences: z.record(z.string(), z.number()),
  }),
});
export type Manifest = z.infer<typeof manifestSchema>;

export const MANIFEST = 'andante backup';
export const SANDBOX_FILES = ['sandbox/changes.jsonl', 'sandbox/requests.jsonl'];
