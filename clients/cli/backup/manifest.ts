import { z } from 'zod';
import { secretsSchema } from '../stack/data-dir.js';

/** A backup's first section. Then comes one for each table, and one for each of the sandbox's files. */
export const manifestSchema = z.object({
  version: z.string(),
  madeAt: z.string(),
  secrets: secretsSchema,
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
