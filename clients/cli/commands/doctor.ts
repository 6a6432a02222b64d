import { writeFile } from 'node:fs/promises';
import type { Trial } from '../../../core/accounts/diagnosis.js';
import { counted } from '../../../core/text.js';
import { Andante, ApiError } from '../../typed/index.js';
import { adviceOf } from '../advice.js';
import { addressOf, type ConnectionOptions, clientCommand } from '../connection.js';
import { followJob } from '../follow.js';
import { EXIT, show, table } from '../output.js';

interface Check {
  name: string;
  ok: boolean;
  detail: string;
}

/** Each check needs those before it, so the first to fail is the last. */
async function checkSetUp(url: string, api: Andante): Promise<Check[]> {
  const steps: Record<string, () => Promise<string>> = {
    'API and key': async () => `${url}, tenant ${(await api.call('GET /tenant')).tenant.name}`,
    async 'Postgres, Temporal, workers'(): Promise<string> {
      const { success, message, data } = (await (await fetch(`${url}/ready`)).json()) as {
        success: boolean;
        message: string;
        data: { workers: number | null };
      };
      if (!success || data.workers === 0)
        throw new Error(success ? 'No worker is running. Start one with `andante worker`.' : message);
      return `Both respond; workers: ${data.workers ?? 'unknown'}`;
    },
    async Session(): Promise<string> {
      const { sessionError, account } = await api.call('GET /session');
      if (sessionError) throw new Error(`${sessionError} Renew it with \`andante connect\`.`);
      return `${account.name}, in ${account.timeZone}`;
    },
  };
  const checks: Check[] = [];
  for (const [name, check] of Object.entries(steps)) {
    try {
      checks.push({ name, ok: true, detail: await check() });
    } catch (error) {
      return [
        ...checks,
        {
          name,
          ok: false,
          detail: `${(error as Error).message} ${error instanceof ApiError ? adviceOf(error) : ''}`,
        },
      ];
    }
  }
  return checks;
}

async function saveReport(api: Andante, file: string): Promise<string> {
  const { version, answers } = await api.call('GET /operations/report');
  await writeFile(file, `${JSON.stringify({ version, answers }, null, 2)}\n`);
  return `Saved ${counted(answers.length, 'response', 'responses')} in ${file}, with every name, id and text replaced.`;
}

export const doctorCommand = clientCommand('doctor')
  .description('check the set-up, and try each way to read LinkedIn once')
  .option('--no-linkedin', 'make no request to LinkedIn')
  .option('--report <file>', 'save the structure of unreadable LinkedIn responses, for a bug report')
  .action(async (options: ConnectionOptions & { linkedin: boolean; report?: string }) => {
    const address = addressOf(options);
    const api = new Andante({ ...address, userId: options.account });
    const checks = await checkSetUp(address.url, api);
    const isSetUp = checks.every(({ ok }) => ok);
    const job =
      isSetUp && options.linkedin
        ? await followJob(api, (await api.call('POST /diagnosis')).jobId)
        : undefined;
    const { trials = [] } = (job?.result ?? {}) as { trials?: Trial[] };
    const broken = [...new Set(trials.map(({ operation }) => operation))].filter((name) =>
      trials.every(({ operation, error }) => operation !== name || error),
    );
    const { operations = [] } = checks[0]?.ok ? await api.call('GET /operations') : {};
    const ailing = operations.filter(({ action }) => action);
    const saved = options.report && checks[0]?.ok && (await saveReport(api, options.report));
    show(options, { checks, trials, broken, operations }, () =>
      [
        table(checks.map(({ name, ok, detail }) => [ok ? 'ok' : 'FAILED', name, detail])),
        table(
          trials.map(({ operation, strategy, error }) => [
            error ? 'failed' : 'ok',
            operation,
            strategy.replace(/^com\.linkedin\.voyager\.(dash\.)?deco\./, ''),
            error,
          ]),
        ),
        trials.length > 0 &&
          (broken.length > 0
            ? `These reads failed in every way: ${broken.join(', ')}. The account may have no such data, or LinkedIn has changed.`
            : 'Every read works in at least one way.'),
        table(ailing.map(({ status, reads, action }) => [status, reads, action])),
        saved,
      ]
        .filter(Boolean)
        .join('\n\n'),
    );
    if (!isSetUp || broken.length > 0) process.exitCode = EXIT.failed;
  });
