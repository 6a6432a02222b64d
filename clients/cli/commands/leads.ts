import { setTimeout as delay } from 'node:timers/promises';
import { InvalidArgumentError } from 'commander';
import { fullName } from '../../../core/wording/full-name.js';
import type { Andante, Reply } from '../../typed/index.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { type Cell, listing, localTime, show, table, whyItWaits } from '../output.js';
import { commandGroup, routeCommand } from '../route-command.js';

type OneLead = Reply<'GET /campaigns/:id/leads/:person'>;

function rowOf(lead: OneLead['lead']): Cell[] {
  const { status, nextStep, message, waiting, profileUrl } = lead;
  return [fullName(lead), status, nextStep?.type, profileUrl, message ?? whyItWaits(waiting)];
}

const HEAD = ['NAME', 'STATUS', 'NEXT', 'PROFILE', 'WHY'];

function describeLead({ lead }: OneLead): string {
  const timeline = lead.timeline.map(({ at, what }) => [localTime(at), what]);
  return [table([HEAD, rowOf(lead)]), table(timeline)].filter(Boolean).join('\n\n');
}

const RECHECK_MS = 3000;

/** A retried lead stays held until its workflow has checked it again, which usually takes a moment. */
async function afterRecheck(
  api: Andante,
  params: { id: string; person: string },
  retried: OneLead,
): Promise<OneLead> {
  const deadline = Date.now() + RECHECK_MS;
  let latest = retried;
  while (latest.lead.status === 'held' && Date.now() < deadline) {
    await delay(200);
    latest = await api.call('GET /campaigns/:id/leads/:person', { params });
  }
  return latest;
}

function describeRetried(retried: OneLead): string {
  const outcome =
    retried.lead.status === 'held'
      ? 'Retried, but the lead is still held. Either the reason below still applies, or Andante has not checked the lead again yet.'
      : 'Retried.';
  return `${outcome}\n\n${describeLead(retried)}`;
}

function collectValue(text: string, values: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name || !value) throw new InvalidArgumentError('Expected a name and a value, as in firstName=Ana.');
  return { ...values, [name]: value };
}

export const leadsCommand = commandGroup('leads', "show and control an outreach campaign's leads", [
  routeCommand('list <campaign>', 'GET /campaigns/:id/leads', {
    description: 'show the status of each lead, and its reason',
    print: ({ leads }) => listing(HEAD, leads.map(rowOf), 'No leads.'),
  }),
  routeCommand('show <campaign> <person>', 'GET /campaigns/:id/leads/:person', { print: describeLead }),
  routeCommand('put <campaign> [profileUrl]', 'PUT /campaigns/:id/leads', {
    flags: { externalId: 'external-id' },
    print: ({ lead, created }) => `${created ? 'Added' : 'Updated'}.\n\n${describeLead({ lead })}`,
  }),
  routeCommand('of <person>', 'GET /people/:id/leads', {
    print: ({ leads }) =>
      listing(
        ['CAMPAIGN', ...HEAD],
        leads.map((lead) => [lead.campaign.name, ...rowOf(lead)]),
        'They are in no campaign.',
      ),
  }),
  routeCommand('stop-person <person>', 'POST /people/:id/stop', {
    print: ({ stopped, withdrawals }) =>
      `Leads stopped: ${stopped}. Invitations to be withdrawn: ${withdrawals.length}.`,
  }),
  routeCommand('pause <campaign> <person>', 'POST /campaigns/:id/leads/:person/pause', {
    print: describeLead,
  }),
  routeCommand('resume <campaign> <person>', 'POST /campaigns/:id/leads/:person/resume', {
    print: describeLead,
  }),
  routeCommand('stop <campaign> <person>', 'POST /campaigns/:id/leads/:person/stop', { print: describeLead }),
  clientCommand('retry')
    .description('retry a held or failed lead')
    .argument('<campaign>')
    .argument('<person>', 'a profile URL or id')
    .option('--set <name=value>', 'a missing value, such as firstName=Ana; can be repeated', collectValue)
    .action(
      async (id: string, person: string, options: ConnectionOptions & { set?: Record<string, string> }) => {
        const { firstName, lastName, company, title, ...fields } = options.set ?? {};
        const request = { params: { id, person }, body: { firstName, lastName, company, title, fields } };
        const api = connect(options);
        const retried = await api.call('POST /campaigns/:id/leads/:person/retry', request);
        show(options, await afterRecheck(api, request.params, retried), describeRetried);
      },
    ),
  routeCommand('settle <campaign> <decision>', 'POST /campaigns/:id/leads/settle', {
    print: ({ settled }) => `Settled ${settled}.`,
  }),
]);
