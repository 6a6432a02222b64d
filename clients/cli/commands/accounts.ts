import type { Body, Reply } from '../../typed/index.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { type Cell, listing, show, table } from '../output.js';
import { commandGroup, routeCommand } from '../route-command.js';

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

const describeAccount = ({ account, warnings }: Reply<'PATCH /accounts/:userId'>): string =>
  [table([HEAD, rowOf(account)]), ...warnings].join('\n');

async function changePace(
  userId: string,
  pace: Body<'PATCH /accounts/:userId'>['pace'],
  options: ConnectionOptions,
): Promise<void> {
  const request = { params: { userId }, body: { pace } };
  show(options, await connect(options).call('PATCH /accounts/:userId', request), describeAccount);
}

function dayOrRange(text: string): string | { from: string; to: string } {
  const [from = '', to] = text.split('..');
  return to === undefined ? from : { from, to };
}

export const accountsCommand = commandGroup(
  'accounts',
  'list, pause and resume LinkedIn accounts, and set their days off',
  [
    routeCommand('list', 'GET /accounts', {
      print: ({ accounts }) => listing(HEAD, accounts.map(rowOf), 'No accounts. `andante connect` adds one.'),
    }),
    routeCommand('pause <account>', 'PATCH /accounts/:userId', {
      description: "pause all of an account's work; its inbox is still read",
      fixed: { paused: true },
      only: [],
      print: describeAccount,
    }),
    routeCommand('resume <account>', 'PATCH /accounts/:userId', {
      description: 'resume a paused account',
      fixed: { paused: false },
      only: [],
      print: describeAccount,
    }),
    clientCommand('days-off')
      .description("replace an account's days off")
      .argument('<account>')
      .argument('[days...]', 'dates, or ranges such as 2030-08-01..2030-08-14; give no dates to clear them')
      .action((userId: string, days: string[], options: ConnectionOptions) =>
        changePace(userId, { daysOff: days.map(dayOrRange) }, options),
      ),
    clientCommand('holidays')
      .description("make a region's public holidays days off")
      .argument('<account>')
      .argument('<region>', 'a region such as DE, DE-BY or US-CA, or "none" to clear it')
      .action((userId: string, region: string, options: ConnectionOptions) =>
        changePace(userId, { holidays: region === 'none' ? null : region }, options),
      ),
  ],
);
