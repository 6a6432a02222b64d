import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { SessionResult } from '../../core/accounts/session.js';
import { listAccounts } from '../../core/accounts/store/accounts.js';
import type { Difference } from '../../core/definitions/differences.js';
import { nextCursor, pageQuery, timestamp } from '../../core/schemas.js';
import { allows } from '../../core/tenants/scope.js';
import { insertChange, listChanges } from '../../core/tenants/store/changes.js';
import { type Call, type Route, route, scopeNeededBy } from '../http/route.js';
import { idParams, isId } from '../http/schemas.js';
import { readSubject, type Subject } from './change-subjects.js';

/** What they delete must leave no id behind. */
const ERASES = /^DELETE \/(people|accounts)\//;

/** These fields of an edit say how it is to be made, and are not stored. */
const NOT_STORED = ['version', 'keepApproved', 'messageId'];

/** What its path names, or else what its reply shows. */
function idOf({ params }: Call, reply: unknown): string | undefined {
  const shown = Object.values(reply ?? {}).map((value) => value?.id ?? value);
  return [...Object.values(params ?? {}), ...shown].find(isId);
}

/** For a call that is about nothing but its account, such as a renewal or an import. */
async function accountIdOf(called: Route, call: Call, reply: unknown): Promise<string | undefined> {
  if (!called.headers?.includes('X-User-Id')) return undefined;
  const { userId = call.userId }: { userId?: string } = reply ?? {};
  const { rows } = await listAccounts(call.store.db, { ...call.reach, userId }, { limit: 2 });
  return rows.length === 1 ? rows[0]?.id : undefined;
}

/** A field that the subject does not show counts as changed. */
function changedFields(given: object, before: Subject = {}, after: Subject = {}): string[] {
  return Object.keys(given).filter(
    (field) =>
      !NOT_STORED.includes(field) && !(field in after && isDeepStrictEqual(before[field], after[field])),
  );
}

/** The reply to an applied definition has the differences. A change within a step counts as one of `steps`. */
function appliedFields(reply: unknown): string[] {
  const { outcome, changes = [] }: { outcome?: string; changes?: Difference[] } = reply ?? {};
  return outcome === 'updated' ? [...new Set(changes.map(({ field }) => field.replace(/\..*/, '')))] : [];
}

/** The only values that a change keeps. They tell opposite deeds of one route apart, and say nothing about a person. */
function choicesIn(
  called: Route,
  given: object,
  fields: readonly string[],
): Record<string, boolean | string> {
  return Object.fromEntries(
    Object.entries(given).filter(([field, value]) =>
      called.method === 'PATCH'
        ? fields.includes(field) && typeof value === 'boolean'
        : field === 'decision' || field === 'outcome',
    ),
  );
}

const wasRefusedByLinkedIn = (reply: unknown): boolean =>
  (reply as Partial<SessionResult> | null)?.sessionValid === false;

const wasNotApplied = (reply: unknown): boolean =>
  (reply as { wasApplied?: boolean } | null)?.wasApplied === false;

/**
 * Looks at what a call is about to change, and gives the function that notes the change once the call has succeeded.
 * `given` is its body as it came, with no defaults filled in.
 */
export async function watchForChange(
  called: Route,
  call: Call,
  given: object,
): Promise<((reply: unknown) => Promise<void>) | undefined> {
  const { method, path, storesNothing } = called;
  if (method === 'GET' || storesNothing || allows('read', scopeNeededBy(called))) return undefined;
  const before = method === 'POST' ? undefined : await readSubject(called, call);
  return async (reply) => {
    if (wasRefusedByLinkedIn(reply) || wasNotApplied(reply)) return;
    const id = idOf(call, reply);
    const after = method === 'DELETE' ? before : await readSubject(called, call, id);
    const fields = method === 'PATCH' ? changedFields(given, before, after) : appliedFields(reply);
    if (method === 'PATCH' && fields.length === 0) return;
    const { store, tenant } = call;
    await insertChange(store.db, {
      tenantId: tenant.id,
      keyId: tenant.keyId,
      madeBy: tenant.keyName,
      operation: called.name,
      about: ERASES.test(`${method} ${path}`)
        ? null
        : (id ?? after?.id ?? (await accountIdOf(called, call, reply)) ?? null),
      name: after?.name ?? null,
      fields,
      choices: JSON.stringify(choicesIn(called, given, fields)),
      createdAt: new Date(store.clock.now()),
    });
  };
}

const changeSchema = z.object({
  id: z.string(),
  madeBy: z.string().describe("The key's name."),
  keyId: z.string(),
  operation: z.string().describe("The route's operation id, such as `editCampaign`."),
  about: z.string().nullable().describe('The id of what was created or changed.'),
  name: z
    .string()
    .nullable()
    .describe('The name of that campaign, list, account, webhook, saved reply or key.'),
  account: z
    .string()
    .nullable()
    .describe('The name of the account that a job, action or conversation belongs to.'),
  fields: z.array(z.string()).describe('The fields that an edit changed.'),
  choices: z
    .record(z.string(), z.union([z.boolean(), z.string()]))
    .describe(
      'The new value of each switch among them, such as `paused`, or the `decision` or `outcome` that was chosen.',
    ),
  createdAt: timestamp,
});

export const changeRoutes = [
  route({
    method: 'GET',
    path: '/changes',
    name: 'listChanges',
    summary: 'List the change log, newest first',
    description: 'Without `about`, a key that is limited to some accounts sees only its own changes.',
    query: pageQuery.extend({
      about: idParams.shape.id.optional().describe('The id of a campaign, list, account, person or action.'),
    }),
    data: z.object({ changes: z.array(changeSchema), nextCursor }),
    async handle({ store, tenant, reach, query }) {
      const keyId = reach.accountIds && !query.about ? tenant.keyId : undefined;
      const by = { tenantId: tenant.id, about: query.about, keyId };
      const { rows, nextCursor } = await listChanges(store.db, by, query);
      return { changes: rows, nextCursor };
    },
  }),
];
