import { createInterface } from 'node:readline/promises';
import { describeDeletion } from '../../../core/deletions/describe.js';
import { fullName } from '../../../core/wording/full-name.js';
import type { Andante, Reply } from '../../typed/index.js';
import { adviceOf } from '../advice.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { listing, localTime, printable, show, table } from '../output.js';
import { commandGroup, routeCommand } from '../route-command.js';

type Filling = Reply<'POST /lists/search'>;

/** What the commands that fill a list have in common. */
const filling = {
  flags: { listId: 'into', maxResults: 'max' },
  follow: ({ jobId }: Filling): string => jobId,
  print: ({ list, jobId }: Filling): string =>
    table([
      ['List', list.id],
      ['Job', jobId],
    ]),
};

function describeEnrichment({
  enrichment: { total, toRead, forecast },
}: Reply<'GET /lists/:id/enrichment'>): string {
  const reads = `${toRead} of ${total} profiles need a read.`;
  if (toRead === 0) return reads;
  return forecast.finishAt
    ? `${reads} Expected to end by ${localTime(forecast.finishAt)}.`
    : `${reads} It would not end while the account is stopped or has no reads.`;
}

/** Says why a list has fewer leads than were asked for. A job that reads a list's profiles adds nobody to it. */
async function notesOnSources(api: Andante, id: string): Promise<string[]> {
  const { sources } = await api.call('GET /lists/:id', { params: { id } });
  const notes = sources
    .filter(({ kind }) => kind !== 'profiles')
    .flatMap(({ id, name, error, endedAt }) => {
      if (error) return `The source "${name}" failed: ${error.message} ${adviceOf(error)}`;
      return endedAt ? [] : `The source "${name}" has not finished. Follow it with \`andante watch ${id}\`.`;
    });
  return [...new Set(notes)];
}

async function isConfirmed(question: string): Promise<boolean> {
  process.stderr.write(`${question} [y/N] `);
  for await (const answer of createInterface({ input: process.stdin }))
    return /^y(es)?$/i.test(answer.trim());
  return false;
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

export const listsCommand = commandGroup('lists', 'show, fill, rename and delete lead lists', [
  routeCommand('list', 'GET /lists', {
    print: ({ lists }) =>
      listing(
        ['ID', 'LEADS', 'NAME'],
        lists.map(({ id, size, name }) => [id, size, name]),
        'No lists. `andante import FILE` makes one.',
      ),
  }),
  routeCommand('show <list>', 'GET /lists/:id/leads', {
    print: ({ leads }) =>
      listing(
        ['NAME', 'TITLE', 'COMPANY', 'PROFILE'],
        leads.map((lead) => [fullName(lead), lead.title, lead.company, lead.profileUrl]),
        'No leads.',
      ),
    notes: (api, { id }) => notesOnSources(api, String(id)),
  }),
  routeCommand('search <search>', 'POST /lists/search', {
    ...filling,
    description:
      "fill a list from a people search, given as keywords, as the search's URL, or as filters in JSON",
    without: ['url'],
    adjust: ({ search, ...others }) => {
      if (typeof search === 'object') return { ...others, search };
      const text = String(search);
      return {
        ...others,
        ...(/linkedin\.com\//i.test(text) ? { url: text } : { search: { keywords: text } }),
      };
    },
  }),
  routeCommand('sales-navigator', 'POST /lists/sales-navigator', filling),
  routeCommand('post [post]', 'POST /lists/post', filling),
  routeCommand('invitations', 'POST /lists/invitations', filling),
  routeCommand('employees <company>', 'POST /lists/employees', { ...filling, flags: { listId: 'into' } }),
  routeCommand('connections', 'POST /lists/connections', {
    ...filling,
    flags: { listId: 'into', maxConnections: 'max' },
  }),
  routeCommand('estimate <list>', 'GET /lists/:id/enrichment', { print: describeEnrichment }),
  routeCommand('enrich <list>', 'POST /profiles/batch', {
    description: "read a list's profiles, for `andante export list ID --with profile`",
    only: ['contactInfo', 'reuseProfilesForDays', 'changedListId'],
    follow: filling.follow,
    print: filling.print,
  }),
  routeCommand('rename <list> <name>', 'PATCH /lists/:id', {
    description: 'rename a list',
    only: [],
    print: ({ list }) => `Renamed it to ${printable(list.name)}.`,
  }),
  clientCommand('delete')
    .description('show what deleting a list removes, and delete it')
    .argument('<list>')
    .option('--dry-run', 'show what would be removed, and delete nothing')
    .option('--yes', 'do not ask for confirmation')
    .action(deleteList),
]);
