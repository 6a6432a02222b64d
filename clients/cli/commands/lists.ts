import { createInterface } from 'node:readline/promises';
import { Command } from 'commander';
import { describeDeletion } from '../../../core/deletions/describe.js';
import { fullName } from '../../../core/wording/full-name.js';
import type { Andante, Reply } from '../../typed/index.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { followJob } from '../follow.js';
import { type ListingOptions, listingCommand, pageOf, showListing } from '../listing.js';
import { printable, show, table } from '../output.js';

type Searchable = ListingOptions & { search?: string };

interface Filling {
  name?: string;
  listId?: string;
  maxResults?: number;
}

function fillingCommand(
  name: string,
  start: (api: Andante, source: string, filling: Filling) => Promise<Reply<'POST /lists/search'>>,
): Command {
  return clientCommand(name)
    .option('--name <name>', "the new list's name")
    .option('--into <list>', 'add to this list instead')
    .option('--max <leads>', 'stop after this many', Number)
    .option('--watch', 'follow it to its end')
    .action(
      async (
        source: string,
        options: ConnectionOptions & { name?: string; into?: string; max?: number; watch?: boolean },
      ) => {
        const api = connect(options);
        const started = await start(api, source, {
          name: options.name,
          listId: options.into,
          maxResults: options.max,
        });
        show(options, started, ({ list, jobId }) =>
          table([
            ['List', list.id],
            ['Job', jobId],
          ]),
        );
        if (options.watch) await followJob(api, started.jobId);
      },
    );
}

async function isConfirmed(question: string): Promise<boolean> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question(`${question} [y/N] `).catch(() => '');
  terminal.close();
  return /^y(es)?$/i.test(answer.trim());
}

async function deleteList(
  id: string,
  options: ConnectionOptions & { dryRun?: boolean; yes?: boolean },
): Promise<void> {
  const api = connect(options);
  const preview = await api.call('GET /lists/:id/deletion', { params: { id } });
  const effects = describeDeletion(preview.deletion)
    .flatMap(({ title, lines }) => [`${title}:`, ...lines.map((line) => `  ${printable(line)}`)])
    .join('\n');
  if (options.dryRun) return show(options, preview, () => effects);
  if (!options.json) console.log(effects);
  const asks = process.stdin.isTTY && !options.yes && !options.json;
  if (asks && !(await isConfirmed('Delete it?'))) return console.log('Nothing was deleted.');
  const query = { confirmation: preview.deletion.confirmation };
  show(options, await api.call('DELETE /lists/:id', { params: { id }, query }), () => 'Deleted.');
}

export const listsCommand = new Command('lists')
  .description('show, fill, rename and delete lead lists')
  .addCommand(
    listingCommand('list')
      .description('show the lists')
      .option('--search <text>', 'in their names')
      .action(async (options: Searchable) => {
        const page = await connect(options).call('GET /lists', {
          query: { ...pageOf(options), q: options.search },
        });
        showListing(options, page, {
          head: ['ID', 'LEADS', 'NAME'],
          rows: page.lists.map(({ id, size, name }) => [id, size, name]),
          ifEmpty: 'No lists. `andante import FILE` makes one.',
        });
      }),
    { isDefault: true },
  )
  .addCommand(
    listingCommand('show')
      .description("show a list's leads")
      .argument('<list>')
      .option('--search <text>', 'in their names and companies')
      .action(async (id: string, options: Searchable) => {
        const page = await connect(options).call('GET /lists/:id/leads', {
          params: { id },
          query: { ...pageOf(options), q: options.search },
        });
        showListing(options, page, {
          head: ['NAME', 'TITLE', 'COMPANY', 'PROFILE'],
          rows: page.leads.map((lead) => [fullName(lead), lead.title, lead.company, lead.profileUrl]),
          ifEmpty: 'No leads.',
        });
      }),
  )
  .addCommand(
    fillingCommand('search', (api, source, filling) =>
      api.call('POST /lists/search', {
        body: {
          ...filling,
          ...(/linkedin\.com\//i.test(source) ? { url: source } : { search: { keywords: source } }),
        },
      }),
    )
      .description('fill a list from a people search')
      .argument('<search>', "keywords, or the search's address as pasted from the browser"),
  )
  .addCommand(
    fillingCommand('post', (api, post, filling) =>
      api.call('POST /lists/post', { body: { ...filling, post } }),
    )
      .description('fill a list with those who reacted to or commented on a post')
      .argument('<post>', 'its address'),
  )
  .addCommand(
    clientCommand('rename')
      .description('rename a list')
      .argument('<list>')
      .argument('<name>')
      .action(async (id: string, name: string, options: ConnectionOptions) =>
        show(
          options,
          await connect(options).call('PATCH /lists/:id', { params: { id }, body: { name } }),
          ({ list }) => `Renamed it to ${printable(list.name)}.`,
        ),
      ),
  )
  .addCommand(
    clientCommand('delete')
      .description('show what deleting a list removes, and delete it')
      .argument('<list>')
      .option('--dry-run', 'only show it')
      .option('--yes', 'do not ask first, as it does in a terminal')
      .action(deleteList),
  );
