// Gives the rows of earlier releases all that new rows have, so that no code has to tell them apart.
import { type Kysely, sql } from 'kysely';
import { putColumnsFirst } from './columns-first.js';
import { asLiteral } from './literal-text.js';

interface Step {
  id?: string | null;
  type: string;
  note?: string;
  text?: string;
  variants?: { text: string }[];
  onTrue?: Step[];
  onFalse?: Step[];
}

interface Campaign {
  id: string;
  listId: string;
  hasEnded: boolean;
  /** Whether the owner has ever set `trust` in an edit. */
  choseTrust: boolean;
  /** A campaign of 0.1.0 has no `trust`. Its first edit gave it `list`, and noted the texts that it kept. */
  input: { steps: Step[]; trust?: unknown; keptTexts?: string[] };
}

const isOfFirstRelease = ({ input }: Campaign): boolean => !input.trust || input.keptTexts !== undefined;

/** A step with no id went by its position. */
function migrateSteps(steps: Step[], rewrite: (text: string) => string, prefix = ''): Step[] {
  return steps.map((step, index) => {
    const position = `${prefix}${index + 1}`;
    return {
      ...step,
      id: step.id ?? position,
      note: step.note && rewrite(step.note),
      text: step.text && rewrite(step.text),
      variants: step.variants?.map((variant) => ({ ...variant, text: rewrite(variant.text) })),
      onTrue: step.onTrue && migrateSteps(step.onTrue, rewrite, `${position}.true.`),
      onFalse: step.onFalse && migrateSteps(step.onFalse, rewrite, `${position}.false.`),
    };
  });
}

function migrateSettings(campaign: Campaign): object {
  const { keptTexts, trust, ...settings } = campaign.input;
  const isKept = (text: string): boolean => !trust || (keptTexts?.includes(text) ?? false);
  const hasOldDefault = !trust || (keptTexts && trust === 'list' && !campaign.choseTrust);
  return {
    maxInMailCredits: 0,
    maxPerCompany: null,
    stopCompanyOnReply: false,
    removedSteps: [],
    ...settings,
    trust: hasOldDefault ? 'neither' : trust,
    steps: migrateSteps(settings.steps, (text) => (isKept(text) ? asLiteral(text) : text)),
  };
}

async function migrateCampaigns(db: Kysely<unknown>): Promise<void> {
  const { rows: campaigns } = await sql<Campaign>`
    select id, input, list_id as "listId", status in ('completed', 'cancelled', 'failed') as "hasEnded",
      exists (select from changes where about = jobs.id and 'trust' = any(fields)) as "choseTrust"
    from jobs join outreaches on job_id = jobs.id`.execute(db);
  for (const campaign of campaigns) {
    const settings = JSON.stringify(migrateSettings(campaign));
    await sql`update jobs set input = ${settings} where id = ${campaign.id}`.execute(db);
  }
  const unfinished = campaigns.filter((campaign) => isOfFirstRelease(campaign) && !campaign.hasEnded);
  for (const listId of new Set(unfinished.map((campaign) => campaign.listId))) {
    const campaignIds = unfinished.filter((campaign) => campaign.listId === listId).map(({ id }) => id);
    await putColumnsFirst(db, listId, campaignIds);
  }
}

export async function up(db: Kysely<unknown>): Promise<void> {
  await migrateCampaigns(db);
  await sql`
    update accounts set pace = '{"daysOff": [], "holidays": null}' || pace;

    update jobs set input = '{"keepToPlace": false}' || input where kind = 'crawl';
    update crawls set counts = '{"elsewhere": 0}' || counts;
    update jobs set state = '{"failed": 0, "short": 0}' || state where kind = 'connection_map';
    update jobs set state = '{"incomplete": 0}' || state where kind = 'profiles';
  `.execute(db);
}
