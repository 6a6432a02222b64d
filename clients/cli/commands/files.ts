import { createWriteStream } from 'node:fs';
import { basename } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Argument, Option } from 'commander';
import { AndanteError } from '../../../core/errors.js';
import type { Andante, Reply } from '../../typed/index.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { openFile } from '../open-file.js';
import { show } from '../output.js';
import { skippedRowsTable } from '../skipped-rows.js';
import { saveDefinition } from './definitions.js';

type Format = 'csv' | 'jsonl';

const EXPORTS: Record<
  string,
  (api: Andante, id: string, format: Format, more?: 'profile') => Promise<Response>
> = {
  people: (api, listId, format) => api.download('GET /exports/people', { query: { format, listId } }),
  conversations: (api, conversationId, format) =>
    api.download('GET /exports/conversations', { query: { format, conversationId } }),
  messages: (api, person, format) =>
    api.download('GET /exports/conversations', { query: { format, person } }),
  list: (api, id, format, more) =>
    api.download('GET /exports/lists/:id', { params: { id }, query: { format, with: more } }),
  campaign: (api, id, format) =>
    api.download('GET /exports/campaigns/:id', { params: { id }, query: { format } }),
  resume: (api, id) => api.download('GET /exports/people/:id', { params: { id } }),
  dossiers: (api, ids, format) =>
    api.download('GET /exports/dossiers', { query: { format, ids: ids || undefined } }),
  graph: (api, id) => api.download('GET /exports/graphs/:id', { params: { id } }),
};

export async function save({ body }: Response, path: string | undefined): Promise<void> {
  if (body)
    await pipeline(body, path ? createWriteStream(path) : process.stdout, { end: path !== undefined });
}

export const fileCommands = [
  clientCommand('import')
    .description("import a lead list, or a file from LinkedIn's data archive")
    .argument('<file>')
    .addOption(
      new Option('--as <kind>', 'the kind of file')
        .choices(['leads', 'do-not-contact', 'messages', 'invitations'] as const)
        .default('leads'),
    )
    .option('--name <name>', "the list's name")
    .option('--encoding <name>', "the file's encoding if it is not UTF-8, such as windows-1250 or shift_jis")
    .action(
      async (
        path: string,
        options: ConnectionOptions & {
          as: 'leads' | 'do-not-contact' | 'messages' | 'invitations';
          name?: string;
          encoding?: string;
        },
      ) => {
        const { as: kind, name = basename(path), encoding } = options;
        const [file, api] = [await openFile(path), connect(options)];
        const report: Reply<'POST /imports/invitations'> & { list?: { id: string } } = await (kind === 'leads'
          ? api.call('POST /lists', { file, query: { name, encoding } })
          : api.call(`POST /imports/${kind}`, { file, query: { encoding } }));
        show(options, report, ({ imported, skipped, skippedCount, warnings }) =>
          [
            `Imported ${imported}${report.list ? ` into the list ${report.list.id}` : ''}, and skipped ${skippedCount}.`,
            ...warnings,
            ...(skipped.length > 0 ? [skippedRowsTable(skipped)] : []),
          ].join('\n'),
        );
      },
    ),
  clientCommand('export')
    .description('write stored data to a file or standard output')
    .addArgument(
      new Argument('<what>', 'the data to export').choices([...Object.keys(EXPORTS), 'definition']),
    )
    .argument('[id]', 'the id of the list, campaign, person or conversation')
    .addOption(new Option('--format <format>', 'the file format').choices(['csv', 'jsonl']).default('csv'))
    .addOption(new Option('--with <part>', "for a list: add each lead's stored profile").choices(['profile']))
    .option('--out <file>', 'write to this file instead of standard output')
    .action(
      async (
        what: string,
        id: string | undefined,
        options: ConnectionOptions & { format: Format; with?: 'profile'; out?: string },
      ) => {
        if (options.with && what !== 'list')
          throw new AndanteError(
            'invalid_request',
            '--with applies only to the export of a list.',
            'Leave it out.',
          );
        if (!id && !['people', 'conversations', 'dossiers'].includes(what))
          throw new AndanteError(
            'invalid_request',
            `The export "${what}" needs an id.`,
            `Run \`andante export ${what} ID\`.`,
          );
        if (what === 'definition') return saveDefinition(connect(options), id ?? '', options);
        await save(
          await (EXPORTS[what] as (typeof EXPORTS)[string])(
            connect(options),
            id ?? '',
            options.json ? 'jsonl' : options.format,
            options.with,
          ),
          options.out,
        );
      },
    ),
];
