import { resolve } from 'node:path';
import { Command } from 'commander';
import { DEFAULT_DATA_DIR } from '../stack/data-dir.js';

const KEY_IS_APART =
  'It lacks the encryption key, which Andante was given in ANDANTE_ENCRYPTION_KEY. A restored folder must be started with that key.';

const datedName = (): string =>
  `andante-${new Date().toISOString().slice(0, 19).replaceAll(':', '')}Z.backup`;

export const backupCommands = [
  new Command('backup')
    .description("save the local stack's data in one file, while it runs or not")
    .argument('[file]', 'by default, a dated name in this folder')
    .option('--data-dir <dir>', "the local stack's folder", DEFAULT_DATA_DIR)
    .action(async (given: string | undefined, { dataDir }: { dataDir: string }) => {
      const { backUp } = await import('../backup/back-up.js');
      const file = given ?? datedName();
      const { hasEncryptionKey } = await backUp(resolve(dataDir), file);
      console.log(`Saved ${file}. It holds your keys and LinkedIn sessions, so keep it private.`);
      if (!hasEncryptionKey) console.log(KEY_IS_APART);
    }),

  new Command('restore')
    .description('make a data folder of a backup, with all writes held')
    .argument('<file>', 'what `andante backup` wrote')
    .option('--data-dir <dir>', 'an empty or new folder', DEFAULT_DATA_DIR)
    .action(async (file: string, { dataDir }: { dataDir: string }) => {
      const { restore } = await import('../backup/restore.js');
      const { madeAt, hasEncryptionKey } = await restore(file, resolve(dataDir));
      console.log(
        [
          `Restored the backup of ${madeAt} into ${dataDir}.`,
          ...(hasEncryptionKey ? [] : [KEY_IS_APART]),
          'All writes to LinkedIn are held, because the backup knows nothing of what happened after it.',
          '',
          '  1. Make sure that the Andante it came from no longer runs.',
          `  2. Start this one: andante up --data-dir ${dataDir}`,
          '  3. Repeat the bans, stops and erasures made since. Cancel any queued like, comment or post that has gone out.',
          "  4. Call POST /api/writes/release with each tenant's key. To stay within a day's caps, wait until the next day.",
        ].join('\n'),
      );
    }),
];
