import { AndanteError } from '../../../core/errors.js';
import { describeFunnel } from '../../../core/jobs/job.js';
import { counted } from '../../../core/text.js';
import { fullName } from '../../../core/wording/full-name.js';
import type { Andante, Body, Reply } from '../../typed/index.js';
import { previewCampaignFile, readCampaignFile, readEditFile } from '../campaign-file.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { followJob } from '../follow.js';
import { printable, progressLine, show, table } from '../output.js';
import { routeCommand } from '../route-command.js';
import { describeCrawl, rulesRows } from './crawls.js';
import { applyCommand, describeTouches } from './definitions.js';

type Preview = Reply<'POST /campaigns/preview'>;

const DAYS_SHOWN = 30;

function describeEnd({ finishAt, assumptions }: Preview['forecast']): string {
  const end = finishAt ? `by ${finishAt.slice(0, 10)}` : 'never, at this pace';
  return [`Expected to end ${end}, if:`, ...assumptions.map((line) => `- ${line}`)].join('\n');
}

function describeCrawlPreview({ total, forecast }: Preview): string {
  const days = forecast.days
    .slice(0, DAYS_SHOWN)
    .map(({ date, profiles, searchPages }) => [date, profiles, searchPages]);
  return `${table([['DAY', 'PROFILES', 'SEARCH PAGES'], ...days])}\n\nUp to ${counted(total, 'profile', 'profiles')}. ${describeEnd(forecast)}`;
}

function describeHeld(held: Preview['leads'][number]['texts'][number]['held']): string {
  return held?.dependsOnProfile
    ? `(needs ${held.lacks?.join(', ')} from the profile, which has not been read yet)`
    : `(held: ${held?.message})`;
}

function describeOutreachPreview({ leads, total, skipped, warnings, forecast }: Preview): string {
  const texts = leads.flatMap((lead) => {
    const name = fullName(lead) || lead.profileUrl;
    const sender = `${lead.sender?.userId}${lead.sender?.isCertain ? '' : ' or another'}`;
    return lead.skipped
      ? [[name, '', '', `(skipped: ${lead.skipped.message})`]]
      : lead.texts.map(({ type, onlyIf, text, held }) => [
          name,
          sender,
          onlyIf.length > 0 ? `${type}, if ${onlyIf.join(' and ')}` : type,
          text ?? describeHeld(held),
        ]);
  });
  const skips = Object.entries(skipped).map(([reason, count]) => `${count} skipped as ${reason}`);
  return [
    table([['LEAD', 'FROM', 'STEP', 'TEXT'], ...texts]),
    table([
      ['DAY', 'INVITATIONS', 'MESSAGES'],
      ...forecast.days
        .slice(0, DAYS_SHOWN)
        .map(({ date, invitations, messages }) => [date, invitations, messages]),
    ]),
    `${[counted(total, 'lead', 'leads'), ...skips].join(', ')}. ${describeEnd(forecast)}`,
    ...warnings.map(({ message }) => `Warning: ${message}`),
  ].join('\n\n');
}

/** To start later, it is saved as a draft first. If its time is refused, that draft is deleted again. */
async function start(
  api: Andante,
  body: Body<'POST /campaigns'>,
  { at, idempotencyKey }: { at?: string; idempotencyKey?: string },
): Promise<Reply<'POST /campaigns'>> {
  if (!at) return api.call('POST /campaigns', { body, idempotencyKey });
  const { campaign } = await api.call('POST /campaigns', { body: { ...body, draft: true }, idempotencyKey });
  const params = { id: campaign.id };
  try {
    return await api.call('POST /campaigns/:id/start', {
      params,
      body: { at },
      idempotencyKey: `start-${campaign.id}`,
    });
  } catch (error) {
    // Only a draft can be deleted, so this does nothing if the start went through after all.
    await api.call('DELETE /campaigns/:id', { params }).catch(() => {});
    throw error;
  }
}

/** The outreach campaigns under way that have this one's name or list. Each person goes to only one of them. */
async function findRivals(
  api: Andante,
  body: Body<'POST /campaigns'>,
): Promise<{ id: string; isSame: boolean }[]> {
  if (body.type !== 'outreach' || body.draft) return [];
  const onList = body.listId
    ? (await api.call('GET /lists/:id', { params: { id: body.listId } })).campaigns
    : [];
  const sharesList = (id: string): boolean => onList.some((campaign) => campaign.id === id);
  const pages = await Promise.all(
    (['running', 'paused'] as const).map((status) =>
      api.call('GET /campaigns', { query: { status, limit: 1000 } }),
    ),
  );
  return pages
    .flatMap(({ campaigns }) => campaigns)
    .filter(({ id, type, name }) => type === 'outreach' && (name === body.name || sharesList(id)))
    .map(({ id, name }) => ({ id, isSame: name === body.name && (!body.listId || sharesList(id)) }));
}

async function assertNotStarted(api: Andante, body: Body<'POST /campaigns'>): Promise<void> {
  const same = (await findRivals(api, body)).find(({ isSame }) => isSame);
  if (same)
    throw new AndanteError(
      'conflict',
      `This campaign has already been started as ${same.id}, and a second one would split its leads.`,
      'To change it, use `andante edit` or `andante apply`. To start a second one, add --again.',
    );
}

export const campaignCommands = [
  applyCommand,
  clientCommand('start')
    .description('start a campaign from a JSON or YAML file')
    .argument('<file>')
    .option('--encoding <name>', "the encoding of the campaign's lead file, if it is not UTF-8")
    .option('--at <when>', 'start it later: a time, a date, or a duration such as 2d')
    .option('--watch', 'show progress until the campaign ends')
    .option('--again', 'start it even if a campaign with the same name and list is running or paused')
    .option('--idempotency-key <key>', 'makes a retry safe: the same key starts no second campaign')
    .action(
      async (
        file: string,
        options: ConnectionOptions & {
          at?: string;
          watch?: boolean;
          again?: boolean;
          idempotencyKey?: string;
          encoding?: string;
        },
      ) => {
        const api = connect(options);
        const body = await readCampaignFile(api, file, options.encoding);
        if (!options.again && !options.idempotencyKey) await assertNotStarted(api, body);
        const started = await start(api, body, options);
        for (const { id } of (await findRivals(api, body)).filter(({ id }) => id !== started.campaign.id))
          console.error(
            printable(
              `Warning: The campaign ${id} has the same name or list, so the two may split their leads.`,
            ),
          );
        for (const { message } of started.warnings ?? []) console.error(`Warning: ${printable(message)}`);
        show(options, started, ({ campaign }) =>
          table([
            ['Campaign', campaign.id],
            ['List', campaign.listId],
            ...(options.at ? [['Status', progressLine(campaign.progress)]] : []),
            ['Workflow', campaign.workflowUrl ?? campaign.workflowId],
            ...rulesRows(campaign),
          ]),
        );
        if (options.watch) await followJob(api, started.campaign.id);
      },
    ),
  clientCommand('preview')
    .description("show a campaign's forecast, and for outreach its texts, without starting it")
    .argument('<file>')
    .option('--encoding <name>', "the encoding of the campaign's lead file, if it is not UTF-8")
    .option('--limit <leads>', 'how many leads to show', '10')
    .action(async (file: string, options: ConnectionOptions & { limit: string; encoding?: string }) => {
      const { isCrawl, preview } = await previewCampaignFile(connect(options), file, options);
      show(options, preview, isCrawl ? describeCrawlPreview : describeOutreachPreview);
    }),
  clientCommand('edit')
    .description('change a campaign from a file, even while it runs')
    .argument('<id>')
    .argument('<file>', 'a JSON or YAML file; settings that it leaves out keep their values')
    .option('--dry-run', 'for outreach, show how many leads the edit would affect, and change nothing')
    .action(async (id: string, file: string, options: ConnectionOptions & { dryRun?: boolean }) => {
      const api = connect(options);
      const request = { params: { id }, body: await readEditFile(file) };
      const edited = await (options.dryRun
        ? api.call('POST /campaigns/:id/preview', request)
        : api.call('PATCH /campaigns/:id', request));
      const { touches } = edited;
      if (!touches) return show(options, edited, () => ('campaign' in edited ? describeCrawl(edited) : ''));
      const warnings = (edited.warnings ?? []).map(({ message }) => `Warning: ${printable(message)}`);
      show(options, edited, () => [describeTouches(touches, options.dryRun), ...warnings].join('\n'));
    }),
  routeCommand('start-draft <id>', 'POST /campaigns/:id/start', {
    print: ({ campaign }) => progressLine(campaign.progress),
  }),
  routeCommand('campaigns', 'GET /campaigns', {
    defaults: { limit: 100 },
    print: ({ campaigns }) =>
      table([
        ['ID', 'TYPE', 'STATUS', 'DONE', 'NAME', 'FUNNEL', 'WAITING'],
        ...campaigns.map(({ id, type, status, progress, name }) => [
          id,
          type,
          status,
          `${progress.done}/${progress.total}`,
          name,
          progress.funnel && describeFunnel(progress.funnel),
          progress.waiting?.reason,
        ]),
      ]),
  }),
  clientCommand('watch')
    .description('show the progress of a campaign or job until it ends')
    .argument('<id>')
    .action(async (id: string, options: ConnectionOptions) => {
      const job = await followJob(connect(options), id);
      show(options, { job }, () =>
        table(Object.entries(job.result ?? {}).filter(([, value]) => typeof value !== 'object')),
      );
    }),
  ...(['pause', 'resume', 'cancel'] as const).map((command) =>
    routeCommand(`${command} <id>`, `POST /jobs/:jobId/${command}`, {
      description: `${command} a campaign or job`,
      print: ({ job }) => progressLine(job.progress),
    }),
  ),
];
