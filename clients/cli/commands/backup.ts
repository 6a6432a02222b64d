import { join, resolve } from 'node:path';
import { Command } from 'commander';
import type { Restored } from '../backup/restore.js';
import { DEFAULT_DATA_DIR, SECRETS_FILE } from '../stack/data-dir.js';

async function adviceOnSecrets({ manifest, lost }: Restored): Promise<string[]> {
  const ownKey = 'Start this folder with the same ANDANTE_ENCRYPTION_KEY as';
  if (!lost) return manifest.hasEncryptionKey ? [] : [`${ownKey} the one that was backed up.`];
  const { describeLostSecrets } = await import('../../../core/recovery/lost-secrets.js');
  return [
    `No ${SECRETS_FILE} was given, so the owner and the sandbox have new keys, which are in runtime.json once Andante has started.`,
    `If you do have that file, delete this folder and restore again with --secrets. Otherwise, after the start:`,
    ...['Give the new keys to the programs that used the old ones.', ...describeLostSecrets(lost)].map(
      (line) => `  - ${line}`,
    ),
    ...(process.env.ANDANTE_ENCRYPTION_KEY ? [`${ownKey} this command had.`] : []),
  ];
}

const datedName = (): string =>
  `andante-${new Date().toISOString().slice(0, 19).replaceAll(':', '')}Z.backup`;

export const backupCommands = [
  new Command('backup')
    .description("save the local stack's data to one file, whether or not it is running")
    .argument('[file]', 'the file to create (default: a dated name in the current folder)')
    .option('--data-dir <dir>', "the local stack's folder", DEFAULT_DATA_DIR)
    .action(async (given: string | undefined, { dataDir }: { dataDir: string }) => {
      const { backUp } = await import('../backup/back-up.js');
      const file = given ?? datedName();
      const { hasEncryptionKey } = await backUp(resolve(dataDir), file);
      const secretsFile = join(dataDir, SECRETS_FILE);
      const toKeep = hasEncryptionKey ? secretsFile : `${secretsFile} and of your ANDANTE_ENCRYPTION_KEY`;
      console.log(
        [
          `Saved ${file}. It holds people's data and messages, so keep it private. Keys and sessions cannot be read from it.`,
          `Also keep a copy of ${toKeep}, in another place. To restore into a new folder:`,
          '',
          `  andante restore ${file} --secrets ${SECRETS_FILE} --data-dir restored`,
          '',
          'Without that copy, a restore issues new keys, and asks for cookies, proxies and webhook settings again.',
        ].join('\n'),
      );
    }),

  new Command('restore')
    .description('create a data folder from a backup, with all writes held')
    .argument('<file>', 'a file that `andante backup` wrote')
    .option('--data-dir <dir>', 'an empty or new folder', DEFAULT_DATA_DIR)
    .option(
      '--secrets <file>',
      'the secrets.json of the folder that was backed up; without it, new keys are issued',
    )
    .action(async (file: string, { dataDir, secrets }: { dataDir: string; secrets?: string }) => {
      const { restore } = await import('../backup/restore.js');
      const restored = await restore(file, resolve(dataDir), secrets);
      console.log(
        [
          `Restored the backup of ${restored.manifest.madeAt} into ${dataDir}.`,
          ...(await adviceOnSecrets(restored)),
          '',
          'All writes to LinkedIn are held, because the backup knows nothing of what happened after it.',
          '',
          '  1. Stop the Andante that the backup came from.',
          `  2. Start this one: andante up --data-dir ${dataDir}`,
          '  3. Repeat the do-not-contact entries, stops and erasures made since the backup. Cancel any queued like, comment or post that was already sent.',
          "  4. Call POST /api/writes/release with each tenant's key. To stay within the daily caps, wait until the next day.",
        ].join('\n'),
      );
    }),
];
