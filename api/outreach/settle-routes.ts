import { z } from 'zod';
import { getAccount } from '../../core/accounts/store/accounts.js';
import { cancelJob } from '../../core/jobs/ending.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { lockJob } from '../../core/jobs/store/jobs.js';
import { PERSON_HOLDS } from '../../core/outreach/outreach.js';
import { believe, subjectOf } from '../../core/outreach/settle.js';
import { findLead, type Lead, listCampaignLeads } from '../../core/outreach/store/leads.js';
import { findPerson } from '../../core/people/store/people.js';
import { type Call, route } from '../http/route.js';
import { idParams, personRefOf } from '../http/schemas.js';
import { assertCanRunAgain, getOutreachCampaign } from './routes.js';

const MOST_AT_ONCE = 1000;

const settlementSchema = z.strictObject({
  decision: z
    .enum(['trust_list', 'trust_linkedin', 'stop'])
    .describe('`trust_list` and `trust_linkedin` apply only to leads that are held for a mismatch.'),
  reason: z
    .enum([
      'name_mismatch',
      'company_mismatch',
      'missing_value',
      'placeholder',
      'too_long',
      'mentions_erased',
      ...PERSON_HOLDS,
    ])
    .optional()
    .describe('Settles only leads that are held for this reason.'),
  people: z
    .array(z.string())
    .min(1)
    .max(MOST_AT_ONCE)
    .optional()
    .describe('Settles only these people, each given by personId, profile URL or any LinkedIn id.'),
});
type Settlement = z.infer<typeof settlementSchema>;

/** False if the lead has moved on since it was seen, or must stay held. Its job is locked before its campaign, as the worker does. */
function settle(
  { store }: Call,
  { jobId, campaignId, reason }: Lead,
  { decision }: Settlement,
): Promise<boolean> {
  return store.transact(async (tx) => {
    const job = await lockJob(tx, jobId ?? '');
    const settings = inputOf(await lockJob(tx, campaignId), 'outreach');
    const [lead, subject] = [await findLead(tx.db, { jobId: job.id }), subjectOf(reason)];
    if (lead?.status !== 'held' || lead.reason !== reason) return false;
    if (decision === 'stop') {
      await cancelJob(tx, job);
      return true;
    }
    if (!subject) return false;
    tx.announce({ type: 'lead', jobId: job.id });
    const account = await getAccount(tx.db, job.accountId ?? '');
    return believe({ tx, account, settings, lead }, subject, decision === 'trust_list' ? 'list' : 'linkedin');
  });
}

export const settleRoutes = [
  route({
    method: 'POST',
    path: '/campaigns/:id/leads/settle',
    name: 'settleLeads',
    summary: 'Settle the leads that are held now: trust the list, trust LinkedIn, or stop them',
    params: idParams,
    body: settlementSchema,
    data: z.object({ settled: z.number() }),
    async handle(call) {
      const { store, tenant, body } = call;
      const campaign = await getOutreachCampaign(call, call.params.id);
      assertCanRunAgain(campaign);
      const named = body.people && new Set<string | undefined>();
      for (const person of body.people ?? [])
        named?.add((await findPerson(store.db, tenant.id, personRefOf(person)))?.id);
      // All are read first, so that those who are held meanwhile are not settled unseen.
      const held: Lead[] = [];
      for (let cursor: string | null = '0'; cursor; ) {
        const page = await listCampaignLeads(
          store.db,
          { campaignId: campaign.id, status: 'held' },
          { limit: MOST_AT_ONCE, cursor: Number(cursor) },
        );
        held.push(
          ...page.rows.filter(
            ({ personId, reason }) => (named?.has(personId) ?? true) && (body.reason ?? reason) === reason,
          ),
        );
        cursor = page.nextCursor;
      }
      let settled = 0;
      for (const lead of held) settled += Number(await settle(call, lead, body));
      return { settled };
    },
  }),
];
