import { readFile } from 'node:fs/promises';
import { AndanteError } from '../../../core/errors.js';
import { textOf } from '../../../core/files/encoding.js';
import type { Andante, Reply } from '../../typed/index.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { followJob } from '../follow.js';
import { EXIT, printable, show, table } from '../output.js';
import { save } from './files.js';

type Options = ConnectionOptions & {
  list?: string;
  file?: string;
  quick?: boolean;
  wait: boolean;
  out?: string;
};
type Queued = Reply<'POST /dossiers'>['jobs'];

function comparison({ companies, nextCursor }: Reply<'GET /dossiers/comparison'>): string {
  if (companies.length === 0) return 'No dossier has been completed.';
  const rows = companies.map((one) => [
    one.name,
    one.status,
    ...[one.staffCount, one.openJobs, one.leaders, one.connections].map((figure) => figure ?? '-'),
    one.contactName && `${one.contactName} (${one.contactTitle})`,
    one.contactPath,
  ]);
  const more = nextCursor ? '\n`andante export dossiers` exports all companies.' : '';
  return (
    table([['COMPANY', 'STATUS', 'STAFF', 'JOBS', 'LEADERS', 'CONNECTIONS', 'CALL', 'PATH'], ...rows]) + more
  );
}

async function linesOf(path: string): Promise<string[]> {
  const bytes = await readFile(path).catch(() => {
    throw new AndanteError(
      'invalid_file',
      `${path} cannot be read.`,
      'Give a text file with one company on each line.',
    );
  });
  return textOf(bytes)
    .split(/[\r\n]/)
    .map((line) => line.trim())
    .filter(Boolean);
}

async function saveReport(api: Andante, id: string, options: Options): Promise<void> {
  if ((await followJob(api, id)).status !== 'completed') return;
  const { dossier } = await api.call('GET /dossiers/:id', { params: { id } });
  const path = options.out ?? `${(dossier.company?.slug ?? 'company').replace(/[^\w-]/g, '-')}-dossier.html`;
  const format = path.endsWith('.md') ? 'markdown' : 'html';
  await save(await api.download('GET /dossiers/:id/report', { params: { id }, query: { format } }), path);
  show(options, { dossier, path }, () => `The ${dossier.status} dossier is in ${path}.`);
}

async function compareWhenDone(api: Andante, jobs: Queued, options: Options): Promise<void> {
  for (const { company, jobId } of jobs) {
    console.error(printable(company));
    await followJob(api, jobId);
  }
  const ids = jobs.map(({ jobId }) => jobId).join();
  if (options.out) await save(await api.download('GET /exports/dossiers', { query: { ids } }), options.out);
  show(
    options,
    await api.call('GET /dossiers/comparison', { query: { ids, limit: jobs.length } }),
    comparison,
  );
}

export const dossierCommands = [
  clientCommand('dossier')
    .description("build a company's dossier and save its report, or build several and compare them")
    .argument('[company...]', "a name, a website, or a LinkedIn page's URL, slug or id")
    .option('--file <path>', 'a text file with one company on each line')
    .option('--list <id>', "the companies of a lead list's rows")
    .option('--quick', 'read only the head count, facts and jobs')
    .option('--no-wait', 'queue the dossiers, and exit without waiting')
    .option('--out <file>', 'where to save the result: .html or .md for one company, .csv for several')
    .action(async (named: string[], options: Options) => {
      const api = connect(options);
      const given = [...named, ...(options.file ? await linesOf(options.file) : [])];
      const company = given.length > 1 ? given : given[0];
      const scope = options.quick ? 'quick' : 'full';
      const queued = await api.call('POST /dossiers', { body: { company, listId: options.list, scope } });
      if (options.wait && typeof company === 'string') return saveReport(api, queued.jobId, options);
      if (options.wait) return compareWhenDone(api, queued.jobs, options);
      if (queued.jobs.some(({ error }) => error)) process.exitCode = EXIT.failed;
      show(options, queued, ({ jobs }) =>
        table([
          ['JOB', 'COMPANY', 'PROBLEM'],
          ...jobs.map((job) => [job.jobId, job.company, job.error?.message]),
        ]),
      );
    }),
  clientCommand('dossiers')
    .description('compare companies by their latest dossiers')
    .action(async (options: ConnectionOptions) => {
      show(
        options,
        await connect(options).call('GET /dossiers/comparison', { query: { limit: 200 } }),
        comparison,
      );
    }),
];
