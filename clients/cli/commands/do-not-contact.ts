import type { Reply } from '../../typed/index.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { type Cell, listing, show, table } from '../output.js';
import { commandGroup, routeCommand } from '../route-command.js';

const HEAD = ['ID', 'KIND', 'WHO', 'MATCHES', 'NOTE'];

function rowOf(entry: Reply<'GET /do-not-contact'>['entries'][number]): Cell[] {
  const { id, person, companies, resolvedTo, matches, note, warning } = entry;
  const remarks = [note, warning].filter(Boolean).join(' ') || null;
  return person
    ? [id, 'person', person.name || person.profileUrl, matches, remarks]
    : [id, 'company', resolvedTo?.name ?? companies.join('; '), matches, remarks];
}

export const doNotContactCommand = commandGroup('do-not-contact', 'show and change the do-not-contact list', [
  routeCommand('list', 'GET /do-not-contact', {
    print: ({ entries }) => listing(HEAD, entries.map(rowOf), 'Nobody.'),
  }),
  clientCommand('add')
    .description('add people by their profile URLs or emails, or companies')
    .argument('<who...>')
    .option('--company', 'add companies, each by its name, LinkedIn URL or website')
    .option('--note <text>', 'why they must not be contacted')
    .action(async (who: string[], options: ConnectionOptions & { company?: boolean; note?: string }) =>
      show(
        options,
        await connect(options).call('POST /do-not-contact', {
          body: { [options.company ? 'companies' : 'people']: who, note: options.note },
        }),
        ({ entries }) => table([HEAD, ...entries.map(rowOf)]),
      ),
    ),
  routeCommand('remove <id>', 'DELETE /do-not-contact/:id', {
    description: 'remove an entry from the list',
    print: () => 'Removed.',
  }),
]);
