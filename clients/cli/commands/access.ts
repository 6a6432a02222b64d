import { createReadStream } from 'node:fs';
import { AndanteError } from '../../../core/errors.js';
import { wholeText } from '../../../core/files/encoding.js';
import type { Body, Reply } from '../../typed/index.js';
import { addressOf, type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { EXIT, printable, show, table } from '../output.js';
import { commandGroup, routeCommand } from '../route-command.js';

async function readCookies(file: string | undefined): Promise<string> {
  if (!file && process.stdin.isTTY)
    console.error('Paste the cookies, or a request copied as cURL, and press Ctrl-D.');
  if (!file || file === '-') return wholeText(process.stdin);
  try {
    return await wholeText(createReadStream(file));
  } catch (error) {
    if (error instanceof AndanteError) throw error;
    // The name is not repeated, in case it is the cookies themselves.
    throw new AndanteError(
      'invalid_file',
      'The file named by --file cannot be read.',
      'Give the path of a file, or pipe the cookies in. The cookies themselves cannot be an argument.',
    );
  }
}

const newKey = ({ apiKey }: Reply<'POST /keys'>): string =>
  apiKey ?? 'The key was shown the first time, and cannot be shown again.';

const keysCommand = commandGroup('keys', 'list, create, rotate and revoke API keys', [
  routeCommand('list', 'GET /keys', {
    defaults: { limit: 1000 },
    print: ({ keys }) =>
      table([
        ['ID', 'KEY', 'SCOPE', 'NAME'],
        ...keys.map(({ id, prefix, scope, name, revokedAt }) => [
          id,
          `${prefix}…`,
          revokedAt ? 'revoked' : scope,
          name,
        ]),
      ]),
  }),
  routeCommand('create <name>', 'POST /keys', { print: newKey }),
  routeCommand('rotate <id>', 'POST /keys/:id/rotate', { print: newKey }),
  routeCommand('revoke <id>', 'DELETE /keys/:id', { print: ({ key }) => `Revoked ${printable(key.name)}.` }),
]);

export function signInLink(url: string, key: string, sandboxKey?: string): string {
  // After the #, so that the keys reach no server's log.
  return `${url}/#/sign-in/${[key, sandboxKey].filter(Boolean).join('/')}`;
}

export const accessCommands = [
  clientCommand('connect')
    .description('connect a LinkedIn account, or renew its cookies')
    .option('--file <file>', 'a file with the cookies in any form (default: standard input)')
    .option(
      '--time-zone <zone>',
      "the account's time zone, such as Europe/Lisbon (default for a new account: this machine's)",
    )
    .option('--user-agent <text>', 'the user agent of the browser that the cookies came from')
    .action(
      async (
        options: ConnectionOptions & { file?: string } & Pick<
            Body<'POST /session'>,
            'timeZone' | 'userAgent'
          >,
      ) => {
        const api = connect(options);
        const { accounts } = await api.call('GET /accounts', { query: { limit: 1000 } });
        const isNew = !accounts.some(({ userId }) => userId === (options.account ?? userId));
        const timeZone =
          options.timeZone ?? (isNew ? Intl.DateTimeFormat().resolvedOptions().timeZone : undefined);
        const session = await api.call('POST /session', {
          body: { cookies: await readCookies(options.file), timeZone, userAgent: options.userAgent },
        });
        show(
          options,
          session,
          ({ userId, sessionError }) => sessionError ?? `Connected the account "${userId}".`,
        );
        if (!session.sessionValid) process.exitCode = EXIT.notAllowed;
      },
    ),
  keysCommand,
  clientCommand('link')
    .description('print a link that signs in to the dashboard')
    .action((options: ConnectionOptions) => {
      const { url, key } = addressOf(options);
      const isLocal = !options.url && !options.sandbox && !process.env.ANDANTE_API_KEY;
      console.log(signInLink(url, key, isLocal ? addressOf({ ...options, sandbox: true }).key : undefined));
    }),
];
