import { randomUUID } from 'node:crypto';
import type { Account } from '../accounts/store/accounts.js';
import { parseCompanyRef } from '../companies/company.js';
import { createJob } from '../jobs/start.js';
import { POST_FIELDS, POST_PARTS } from '../people/post.js';
import { assertNotErased } from '../people/store/erased.js';
import type { Tx } from '../store/store.js';
import { parseAuthor } from './author.js';
import type { CheckedSource } from './check-source.js';
import { type CollectKind, JOB_CHANGE_FIELDS } from './collect.js';
import { addListFields, createList, findList } from './store/lists.js';

export type NewSource = CheckedSource & {
  id: string;
  /** Its key may not have anything sent without approval, so it fails if its list begins to feed such a campaign. */
  needsApproval?: boolean;
  /** Makes a `profiles` job a run of a watch that was set up at the time `since`. */
  watch?: { everyMs: number; since: Date };
};

/** The Temporal UI shows these, so they hold nothing of the request. */
const SUMMARIES: Record<CollectKind, string> = {
  people_search: "Collect a search's hits",
  sales_search: 'Collect leads from Sales Navigator',
  post_responders: 'Collect those who responded to a post',
  inviters: 'Collect those who have invited the account',
  employees: "Collect a company's people",
  connection_map: "Collect the account's connections",
  profiles: 'Read many profiles',
};

/** The existing list that a job adds to, if any. A `profiles` job only reads its `listId`. */
export function listToFill(source: CheckedSource): string | undefined {
  return source.kind === 'profiles' ? source.settings.changedListId : source.settings.listId;
}

function fieldsOf(source: CheckedSource): readonly string[] {
  if (source.kind === 'post_responders')
    return [...new Set(POST_PARTS.flatMap((part) => (source.settings[part] ? POST_FIELDS[part] : [])))];
  if (source.kind === 'profiles') return source.settings.changedListId ? JOB_CHANGE_FIELDS : [];
  return source.kind === 'inviters' ? ['invitationNote'] : [];
}

/** Zero until LinkedIn has told how many there are. */
async function totalOf(tx: Tx, tenantId: string, { kind, settings }: CheckedSource): Promise<number> {
  if (kind === 'people_search' || kind === 'sales_search') return settings.maxResults;
  if (kind !== 'profiles') return 0;
  const list = settings.listId ? await findList(tx.db, tenantId, settings.listId) : undefined;
  return list?.size ?? settings.profiles?.length ?? 0;
}

function inputOf(source: NewSource): object {
  if (source.kind === 'employees')
    return { ...source.settings, companyRef: parseCompanyRef(source.settings.company) };
  if (source.kind !== 'profiles') return source.settings;
  const { watch } = source;
  // Its people are the rows of its list, where an erasure finds them.
  return {
    ...source.settings,
    profiles: undefined,
    watch: watch && { ...watch, since: watch.since.toISOString() },
  };
}

/** Starts a one-off job or a schedule's run, and gives the id of its list, which it makes unless the settings name one. */
export async function createSourceJob(tx: Tx, account: Account, source: NewSource): Promise<string> {
  const { id, kind, name, settings } = source;
  const { tenantId } = account;
  const listId = settings.listId ?? randomUUID();
  const fillsListId = listToFill(source);
  const author =
    source.kind === 'post_responders' && source.settings.author && parseAuthor(source.settings.author);
  if (author && author.kind === 'person') await assertNotErased(tx.db, tenantId, author.person);
  await createJob(tx, {
    id,
    tenantId,
    accountId: account.id,
    kind,
    name,
    input: { ...inputOf(source), listId, needsApproval: source.needsApproval || undefined },
    fillsListId,
    total: await totalOf(tx, tenantId, source),
    emitsEndEvent: true,
    summary: SUMMARIES[kind],
  });
  if (!settings.listId)
    await createList(tx, { id: listId, tenantId, name, sourceJobId: id, accountIds: [account.id] });
  const fields = fieldsOf(source);
  if (fields.length > 0) await addListFields(tx, fillsListId ?? listId, fields);
  return listId;
}
