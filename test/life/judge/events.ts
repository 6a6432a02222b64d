import { setTimeout as delay } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Fact } from '../world/facts.js';
import type { Life } from '../world/life.js';

// A CRM that sees only events, in no particular order, must know every lead as the API shows it.

type Shown = Record<string, unknown> & { leadId: string; nextStep: { id: string } | null };
type Report = Record<string, unknown> & { campaignId?: string; leadId?: string; revision?: number };

const COMPARED = [
  'status',
  'reason',
  'sender',
  'externalId',
  'fields',
  'invitedAt',
  'acceptedAt',
  'repliedAt',
  'endedAt',
];
const LOOKS = 4;

async function rebuildLeads(life: Life, { id, tenant }: Fact<'campaign'>): Promise<Map<string, Report>> {
  type Page = { events: { id: string; data: Report }[]; nextCursor: string | null };
  const events: Page['events'] = [];
  for (let cursor: string | null | undefined = '0'; cursor; ) {
    const page: Page | undefined = await life.get<Page>('/events', {
      tenant,
      query: { limit: '1000', cursor },
    });
    events.push(...(page?.events ?? []));
    cursor = page?.nextCursor;
  }
  const leads = new Map<string, Report>();
  // An event's id is random, so this shuffles them.
  for (const { data } of events.sort((first, second) => first.id.localeCompare(second.id))) {
    const { campaignId, leadId, revision = 0 } = data;
    if (campaignId === id && leadId && revision > (leads.get(leadId)?.revision ?? 0)) leads.set(leadId, data);
  }
  return leads;
}

async function findDisagreement(life: Life, campaign: Fact<'campaign'>): Promise<string | undefined> {
  const request = { tenant: campaign.tenant, params: [campaign.id], query: { limit: '1000' } };
  const shown = await life.get<{ leads: Shown[] }>('/campaigns/:id/leads', request);
  if (!shown) return undefined;
  const rebuilt = await rebuildLeads(life, campaign);
  // Deleting an account deletes its events from the log. A lead with no sender has its events under the campaign's account.
  const hasLostEvents = life.past.last('deleted') !== undefined;
  for (const lead of shown.leads) {
    const report = rebuilt.get(lead.leadId);
    rebuilt.delete(lead.leadId);
    if (hasLostEvents && lead.sender === null && report?.revision !== lead.revision) continue;
    if (!report) return `no event tells of a lead that is ${lead.status}`;
    const name = COMPARED.find((one) => !isDeepStrictEqual(lead[one], report[one]));
    if (name)
      return `${name} is ${JSON.stringify(lead[name])}, and the events say ${JSON.stringify(report[name])}`;
    if (!lead.endedAt && report.stepId !== (lead.nextStep?.id ?? null))
      return `a lead is at step ${lead.nextStep?.id}, and the events say ${report.stepId}`;
  }
  const extra = [...rebuilt.values()].find(({ status }) => status !== 'deleted');
  return extra && `the events tell of a lead that is ${extra.status}, which the API does not show`;
}

/** The two are not read at one moment, so only a disagreement that lasts counts. */
export async function judgeEvents(life: Life): Promise<void> {
  for (const campaign of life.past.all('campaign')) {
    let disagreement = await findDisagreement(life, campaign);
    for (let look = 1; disagreement && look < LOOKS; look++) {
      await delay(1000);
      disagreement = await findDisagreement(life, campaign);
    }
    if (disagreement)
      life.find({
        kind: 'stale: the events and the API differ',
        detail: `In ${campaign.tag}, ${disagreement}`,
      });
  }
}
