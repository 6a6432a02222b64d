import { Argument, Command, InvalidArgumentError } from 'commander';
import { fullName } from '../../../core/wording/full-name.js';
import type { Andante, Body, Reply } from '../../typed/index.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { type ListingOptions, listingCommand, pageOf, showListing } from '../listing.js';
import { type Cell, localTime, show, table, whyItWaits } from '../output.js';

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

function leadCommand<Options>(
  name: string,
  call: (api: Andante, params: { id: string; person: string }, options: Options) => Promise<OneLead>,
): Command {
  return clientCommand(name)
    .argument('<campaign>')
    .argument('<person>', 'a profile address or id')
    .action(async (id: string, person: string, options: ConnectionOptions & Options) =>
      show(options, await call(connect(options), { id, person }, options), describeLead),
    );
}

function collectValue(text: string, values: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name || !value) throw new InvalidArgumentError('Expected a name and a value, as in firstName=Ana.');
  return { ...values, [name]: value };
}

type Settling = Body<'POST /campaigns/:id/leads/settle'>;

export const leadsCommand = new Command('leads')
  .description("show and steer an outreach campaign's leads")
  .addCommand(
    listingCommand('list')
      .description('show where each lead stands, and why')
      .argument('<campaign>')
      .option('--status <status>', 'such as held or replied')
      .action(async (id: string, options: ListingOptions & { status?: OneLead['lead']['status'] }) => {
        const page = await connect(options).call('GET /campaigns/:id/leads', {
          params: { id },
          query: { ...pageOf(options), status: options.status },
        });
        showListing(options, page, { head: HEAD, rows: page.leads.map(rowOf), ifEmpty: 'No leads.' });
      }),
    { isDefault: true },
  )
  .addCommand(
    leadCommand('show', (api, params) =>
      api.call('GET /campaigns/:id/leads/:person', { params }),
    ).description("show one lead's timeline"),
  )
  .addCommand(
    leadCommand<{ until?: string }>('pause', (api, params, { until }) =>
      api.call('POST /campaigns/:id/leads/:person/pause', { params, body: { until } }),
    )
      .description('pause one lead')
      .option('--until <when>', 'a date, or a duration such as "2 weeks"'),
  )
  .addCommand(
    leadCommand<{ afterReply?: boolean }>('resume', (api, params, { afterReply }) =>
      api.call('POST /campaigns/:id/leads/:person/resume', { params, body: { afterReply } }),
    )
      .description('let one lead go on from its place')
      .option('--after-reply', 'although they have replied'),
  )
  .addCommand(
    leadCommand('stop', (api, params) =>
      api.call('POST /campaigns/:id/leads/:person/stop', { params }),
    ).description('stop one lead'),
  )
  .addCommand(
    leadCommand<{ set?: Record<string, string> }>('retry', (api, params, { set = {} }) => {
      const { firstName, lastName, company, title, ...fields } = set;
      return api.call('POST /campaigns/:id/leads/:person/retry', {
        params,
        body: { firstName, lastName, company, title, fields },
      });
    })
      .description('go on with a held or failed lead')
      .option(
        '--set <name=value>',
        'a value that it lacks, such as firstName=Ana; can be repeated',
        collectValue,
      ),
  )
  .addCommand(
    clientCommand('settle')
      .description('settle all leads that are held since the list and LinkedIn disagree')
      .argument('<campaign>')
      .addArgument(new Argument('<decision>').choices(['trust_list', 'trust_linkedin', 'stop']))
      .option('--reason <reason>', 'only those held for this, such as name_mismatch')
      .action(
        async (
          id: string,
          decision: Settling['decision'],
          options: ConnectionOptions & Pick<Settling, 'reason'>,
        ) =>
          show(
            options,
            await connect(options).call('POST /campaigns/:id/leads/settle', {
              params: { id },
              body: { decision, reason: options.reason },
            }),
            ({ settled }) => `Settled ${settled}.`,
          ),
      ),
  );
