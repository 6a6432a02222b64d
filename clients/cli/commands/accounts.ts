import { Command } from 'commander';
import type { Body, Reply } from '../../typed/index.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { type ListingOptions, listingCommand, pageOf, showListing } from '../listing.js';
import { type Cell, show, table } from '../output.js';

const HEAD = ['ACCOUNT', 'NAME', 'STATE', 'TIME ZONE', 'DAYS OFF'];

function rowOf({
  userId,
  name,
  state,
  paused,
  timeZone,
  pace,
}: Reply<'GET /accounts'>['accounts'][number]): Cell[] {
  const daysOff = pace.daysOff.map((one) => (typeof one === 'string' ? one : `${one.from}..${one.to}`));
  const holidays = pace.holidays ? [`holidays of ${pace.holidays}`] : [];
  return [
    userId,
    name,
    state === 'active' && paused ? 'paused' : state,
    timeZone,
    [...holidays, ...daysOff].join(', '),
  ];
}

async function change(
  userId: string,
  body: Body<'PATCH /accounts/:userId'>,
  options: ConnectionOptions,
): Promise<void> {
  show(
    options,
    await connect(options).call('PATCH /accounts/:userId', { params: { userId }, body }),
    ({ account }) => table([HEAD, rowOf(account)]),
  );
}

function dayOrRange(text: string): string | { from: string; to: string } {
  const [from = '', to] = text.split('..');
  return to === undefined ? from : { from, to };
}

export const accountsCommand = new Command('accounts')
  .description('show the LinkedIn accounts, and let one rest')
  .addCommand(
    listingCommand('list')
      .description('show the accounts')
      .action(async (options: ListingOptions) => {
        const page = await connect(options).call('GET /accounts', { query: pageOf(options) });
        showListing(options, page, {
          head: HEAD,
          rows: page.accounts.map(rowOf),
          ifEmpty: 'No accounts. `andante connect` adds one.',
        });
      }),
    { isDefault: true },
  )
  .addCommand(
    clientCommand('pause')
      .description("pause all of an account's work; its inbox is still read")
      .argument('<account>')
      .action((userId: string, options: ConnectionOptions) => change(userId, { paused: true }, options)),
  )
  .addCommand(
    clientCommand('resume')
      .description('let it work again')
      .argument('<account>')
      .action((userId: string, options: ConnectionOptions) => change(userId, { paused: false }, options)),
  )
  .addCommand(
    clientCommand('days-off')
      .description('replace its days off')
      .argument('<account>')
      .argument('[days...]', 'dates, or ranges such as 2030-08-01..2030-08-14; none clears them')
      .action((userId: string, days: string[], options: ConnectionOptions) =>
        change(userId, { pace: { daysOff: days.map(dayOrRange) } }, options),
      ),
  )
  .addCommand(
    clientCommand('holidays')
      .description("rest on a region's public holidays")
      .argument('<account>')
      .argument('<region>', 'such as DE, DE-BY or US-CA, or none')
      .action((userId: string, region: string, options: ConnectionOptions) =>
        change(userId, { pace: { holidays: region === 'none' ? null : region } }, options),
      ),
  );
