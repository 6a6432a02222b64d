import { findAccount } from '../../core/accounts/store/accounts.js';
import { getDigestSettings } from '../../core/alerts/digest-settings.js';
import { findJob } from '../../core/jobs/store/jobs.js';
import { findList, listLeads } from '../../core/lists/store/lists.js';
import { getOutreach } from '../../core/outreach/store/campaigns.js';
import { findPerson } from '../../core/people/store/people.js';
import { findSavedReply } from '../../core/saved-replies/store/saved-replies.js';
import { findSchedule } from '../../core/schedules/store/schedules.js';
import { findKey } from '../../core/tenants/store/api-keys.js';
import { getTenant } from '../../core/tenants/store/tenants.js';
import { endpointOf, findWebhook } from '../../core/webhooks/store/webhooks.js';
import { displayUrl } from '../../core/webhooks/webhook.js';
import { getConversation } from '../actions/recipient.js';
import type { Call, Route } from '../http/route.js';
import { personRefOf } from '../http/schemas.js';

/** The stored state of what a route changes, under the names that its request body uses. */
export type Subject = Record<string, unknown> & { id?: string; name?: string | null };

type Reader = (
  call: Call,
  params: Record<'id' | 'userId' | 'person', string>,
) => Promise<Subject | undefined>;

const readAccount: Reader = async ({ store, tenant }, { userId }) => {
  const account = await findAccount(store.db, tenant.id, { userId });
  return account && { ...account, proxyUrl: account.sealedProxyUrl };
};

const readWebhook: Reader = async ({ store, tenant }, { id }) => {
  const webhook = await findWebhook(store.db, tenant.id, id);
  if (!webhook?.sealedUrl || webhook.name) return webhook;
  const { url } = endpointOf(store.cipher, webhook, store.clock.now());
  return { ...webhook, name: displayUrl(url.reveal()) };
};

/** By the start of a route's path. The first that fits is taken. */
const READERS: Record<string, Reader> = {
  '/accounts/:userId': readAccount,
  '/browsers/:userId': readAccount,
  '/webhooks/:id': readWebhook,
  async '/campaigns/:id'({ store, tenant }, { id }) {
    const job = await findJob(store.db, { id, tenantId: tenant.id });
    if (!job) return undefined;
    const outreach = job.kind === 'outreach' ? await getOutreach(store.db, id) : undefined;
    return {
      ...(job.input as object),
      name: job.name,
      listId: outreach?.listId,
      senders: outreach?.senderIds,
    };
  },
  async '/lists/:id/leads/:person'({ store, tenant }, { id, person: named }) {
    const list = await findList(store.db, tenant.id, id);
    const person = list && (await findPerson(store.db, tenant.id, personRefOf(named)));
    const [row] = person ? (await listLeads(store.db, id, { limit: 1 }, person.id)).rows : [];
    return row && { ...row.facts, email: row.facts.details.email, name: list?.name };
  },
  '/lists/:id': ({ store, tenant }, { id }) => findList(store.db, tenant.id, id),
  async '/people/:id'({ store, tenant }, { id }) {
    const { tags, note, outcome } = (await findPerson(store.db, tenant.id, personRefOf(id))) ?? {};
    return { tags, addTags: tags, removeTags: tags, note, outcome };
  },
  async '/conversations/:id'({ store, tenant }, { id }) {
    const conversation = await getConversation(store.db, { tenantId: tenant.id }, id);
    return {
      id: conversation.id,
      dismissed: !conversation.snoozedUntil && conversation.dismissedThrough,
      snoozedUntil: conversation.snoozedUntil,
    };
  },
  async '/schedules/:id'({ store, tenant }, { id }) {
    const schedule = await findSchedule(store.db, { tenantId: tenant.id, id });
    return (
      schedule && {
        ...schedule.settings,
        name: schedule.name,
        every: schedule.every,
        userId: schedule.accountId,
      }
    );
  },
  '/saved-replies/:id': ({ store, tenant }, { id }) => findSavedReply(store.db, { tenantId: tenant.id, id }),
  '/keys/:id': ({ store, tenant }, { id }) => findKey(store.db, tenant.id, id),
  async '/digest'({ store, tenant }) {
    const { hour, timeZone, dueAt } = await getDigestSettings(store.db, tenant.id);
    return { hour, timeZone, enabled: dueAt !== null };
  },
  async '/tenant'({ store, tenant }) {
    const { retentionDays, bookkeepingDays } = await getTenant(store.db, tenant.id);
    return { retentionDays, bookkeepingDays };
  },
};

/** What a route's path names, as it is now. For a route that makes something, `madeId` is what it has made. */
export async function readSubject(
  { path }: Route,
  call: Call,
  madeId?: string | null,
): Promise<Subject | undefined> {
  const params = { id: madeId, ...(call.params as object) } as Parameters<Reader>[1];
  const named = madeId && /^\/(webhooks|saved-replies|schedules)$/.test(path) ? `${path}/:id` : path;
  const [, read] = Object.entries(READERS).find(([start]) => named.startsWith(start)) ?? [];
  return read?.(call, params);
}
