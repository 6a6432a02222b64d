import { Command } from 'commander';
import type { Reply } from '../../typed/index.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { type ListingOptions, listingCommand, pageOf, showListing } from '../listing.js';
import { type Cell, show, table } from '../output.js';

const HEAD = ['ID', 'KIND', 'WHO', 'MATCHES', 'NOTE'];

function rowOf(entry: Reply<'GET /do-not-contact'>['entries'][number]): Cell[] {
  const { id, person, companies, resolvedTo, matches, note, warning } = entry;
  const remarks = [note, warning].filter(Boolean).join(' ') || null;
  return person
    ? [id, 'person', person.name || person.profileUrl, matches, remarks]
    : [id, 'company', resolvedTo?.name ?? companies.join('; '), matches, remarks];
}

export const doNotContactCommand = new Command('do-not-contact')
  .description('show and change who is never written to')
  .addCommand(
    listingCommand('list')
      .description('show the people and companies')
      .option('--search <text>')
      .action(async (options: ListingOptions & { search?: string }) => {
        const page = await connect(options).call('GET /do-not-contact', {
          query: { ...pageOf(options), q: options.search },
        });
        showListing(options, page, { head: HEAD, rows: page.entries.map(rowOf), ifEmpty: 'Nobody.' });
      }),
    { isDefault: true },
  )
  .addCommand(
    clientCommand('add')
      .description('add people by their profile URLs or emails, or companies')
      .argument('<who...>')
      .option('--company', 'they are companies, by name, LinkedIn URL or website')
      .option('--note <text>')
      .action(async (who: string[], options: ConnectionOptions & { company?: boolean; note?: string }) =>
        show(
          options,
          await connect(options).call('POST /do-not-contact', {
            body: { [options.company ? 'companies' : 'people']: who, note: options.note },
          }),
          ({ entries }) => table([HEAD, ...entries.map(rowOf)]),
        ),
      ),
  )
  .addCommand(
    clientCommand('remove')
      .description('take an entry off the list')
      .argument('<id>')
      .action(async (id: string, options: ConnectionOptions) =>
        show(
          options,
          await connect(options).call('DELETE /do-not-contact/:id', { params: { id } }),
          () => 'Removed.',
        ),
      ),
  );
