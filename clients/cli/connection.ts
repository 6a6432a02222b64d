import { Command, Option } from 'commander';
import { Andante } from '../../api/contract/client.js';
import { AndanteError } from '../../core/errors.js';
import { DEFAULT_DATA_DIR, readRuntime } from './stack/data-dir.js';

export interface ConnectionOptions {
  url?: string;
  dataDir: string;
  sandbox?: boolean;
  account?: string;
  json?: boolean;
}

/** A command that is a client of the API. */
export function clientCommand(name: string): Command {
  return new Command(name)
    .optionsGroup('Connection:')
    .addOption(
      new Option('--url <url>', 'the URL of another Andante server; put its API key in ANDANTE_API_KEY').env(
        'ANDANTE_URL',
      ),
    )
    .option('--data-dir <dir>', "the local stack's data folder", DEFAULT_DATA_DIR)
    .option('--sandbox', "use the local stack's sandbox tenant")
    .option('--account <userId>', 'the LinkedIn account, if there are several')
    .option('--json', 'print JSON, for scripts')
    .optionsGroup('Options:');
}

export function addressOf(
  { url, dataDir, sandbox }: ConnectionOptions,
  secret: 'key' | 'admin' = 'key',
): { url: string; key: string } {
  // The local stack's secrets are never sent to another URL.
  const runtime = url ? undefined : readRuntime(dataDir);
  const variable = secret === 'admin' ? 'ANDANTE_ADMIN_SECRET' : 'ANDANTE_API_KEY';
  // Whoever asks for the sandbox must never get a real account.
  const key =
    sandbox && secret === 'key'
      ? runtime?.sandboxApiKey
      : process.env[variable] || runtime?.[secret === 'admin' ? 'adminSecret' : 'apiKey'];
  if (key) return { url: url || (runtime?.apiUrl ?? 'http://127.0.0.1:3000'), key };
  throw new AndanteError(
    url ? 'unauthorized' : 'unavailable',
    url ? `There is no key for ${url}.` : `Andante is not running in the data folder ${dataDir}.`,
    `Run \`npm start\`, or give --url and set ${variable}.`,
  );
}

/** The import of a huge file can outlast the five minutes that `fetch` waits for a response. */
export const patientFetch: typeof fetch = async (url, init) => {
  if (!(init?.body instanceof Blob)) return fetch(url, init);
  const undici = await import('undici');
  const dispatcher = new undici.Agent({ headersTimeout: 0 });
  return undici.fetch(String(url), { ...init, dispatcher } as Parameters<
    typeof undici.fetch
  >[1]) as Promise<unknown> as Promise<Response>;
};

export function connect(options: ConnectionOptions): Andante {
  return new Andante({ ...addressOf(options), userId: options.account, fetch: patientFetch });
}
