import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { until } from '../../bench/support/async.js';
import { LOOPBACK_ONLY } from '../../bench/support/checkout.js';
import type { Runtime } from '../../clients/cli/stack/data-dir.js';
import { Andante } from '../../clients/typed/index.js';
import { sandboxControl } from '../../sandbox/control-client.js';

const LONGEST_WAIT_MS = 90_000;

export interface Program {
  /** Waits until the program's standard output matches. */
  printed(pattern: RegExp): Promise<RegExpMatchArray>;
  /** Returns the program's standard output, and rejects unless it exits with 0. */
  ended(): Promise<string>;
}

/** What a check runs its example on: a sandbox tenant of its own, with one fast account. */
export class Stage {
  readonly andante: Andante;
  readonly apiUrl: string;
  readonly sandboxUrl: string;
  readonly temporalAddress: string;
  readonly #children: ChildProcess[] = [];

  private constructor(
    runtime: Runtime,
    readonly apiKey: string,
    /** The folder that holds `examples/`, and in which `andante` is the package to test. */
    private readonly folder: string,
  ) {
    this.apiUrl = runtime.apiUrl;
    this.sandboxUrl = runtime.sandboxUrl;
    this.temporalAddress = runtime.temporalAddress;
    this.andante = new Andante({ url: runtime.apiUrl, key: apiKey });
  }

  /** Each stage needs a sandbox `member` of its own, since caps and gaps belong to the member. */
  static async open(runtime: Runtime, folder: string, name: string, member: number): Promise<Stage> {
    const admin = new Andante({ url: runtime.apiUrl, key: runtime.adminSecret });
    const { apiKey } = await admin.call('POST /admin/tenants', { body: { name, sandbox: true } });
    const stage = new Stage(runtime, String(apiKey), folder);
    const { cookies } = await sandboxControl(runtime.sandboxUrl).signIn({ member });
    const userId = 'sandbox';
    await stage.andante.call('POST /session', { userId, body: { cookies } });
    await stage.andante.call('PATCH /accounts/:userId', { params: { userId }, body: { pace: 'fast' } });
    return stage;
  }

  /** Runs `examples/NAME/main.ts`, as `npx tsx` would. */
  start(name: string, environment: Record<string, string> = {}, args: string[] = []): Program {
    const child = spawn(
      process.execPath,
      ['--import', import.meta.resolve('tsx'), `examples/${name}/main.ts`, ...args],
      {
        cwd: this.folder,
        env: {
          PATH: process.env.PATH,
          ...LOOPBACK_ONLY,
          ANDANTE_URL: this.apiUrl,
          ANDANTE_API_KEY: this.apiKey,
          TEMPORAL_ADDRESS: this.temporalAddress,
          ...environment,
        },
      },
    );
    this.#children.push(child);
    const seen = { output: '', errors: '', isClosed: false };
    child.stdout.setEncoding('utf8').on('data', (text) => (seen.output += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (seen.errors += text));
    child.on('close', () => (seen.isClosed = true));

    const waitFor = async <T>(what: string, look: () => T | null | false): Promise<T> => {
      const found = await this.until(what, () => look() || seen.isClosed).then(look, () => null);
      if (found) return found;
      throw new Error(`The example ${name} did not ${what}. It printed:\n${seen.output}\n${seen.errors}`);
    };
    return {
      printed: (pattern) => waitFor(`print ${pattern}`, () => seen.output.match(pattern)),
      async ended(): Promise<string> {
        await waitFor('exit with 0', () => seen.isClosed && child.exitCode === 0);
        return seen.output;
      },
    };
  }

  readonly until: <T>(what: string, look: Parameters<typeof until<T>>[0]) => Promise<T> = (what, look) =>
    until(look, { what, everyMs: 250, forMs: LONGEST_WAIT_MS });

  async close(): Promise<void> {
    await Promise.all(this.#children.map((child) => child.kill('SIGKILL') && once(child, 'close')));
  }
}
