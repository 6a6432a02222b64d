import { AndanteError } from '../../core/errors.js';
import { threadIdIn } from '../../core/people/page-ids.js';
import {
  areListsUsedOutOfReach,
  haveListsRowsOfOthers,
  namesOutOfReach,
} from '../../core/tenants/store/reach.js';
import { requireAccount } from '../http/auth.js';
import type { Call, Route } from '../http/route.js';
import { isId } from '../http/schemas.js';

// What a key that is limited to some accounts may call. Every route passes here before its handler.

/** They show or change what all accounts depend on. */
const NEEDS_ALL_ACCOUNTS = [
  /^\w+ \/(keys|webhooks|digest|events|writes|operations\/ids)(\/|$)/,
  /^(PATCH|DELETE) \/tenant$/,
  /^DELETE \/(accounts|people|do-not-contact|attachments)\//,
];

/** They would make an account of a name that they do not find. */
const CONNECTS_ACCOUNTS = /^POST \/(session|browsers)$/;

/** A list's rows decide whom its campaigns write to. A preview changes none. */
const CHANGES_LISTS = /^(POST|PATCH|DELETE) \/lists\/(?!.*preview$)|^(POST|PUT) \/campaigns\/:id\/leads$/;

const LIST_OF_OTHERS = 'This list was filled or is used by an account that this key does not have.';

function forbidden(message: string): AndanteError {
  return new AndanteError('forbidden', message, 'Ask someone whose key has all accounts.');
}

/** The preview of a deletion is open to those who may make the deletion. */
function operationOf({ method, path }: Route): string {
  return path.endsWith('/deletion') ? `DELETE ${path.slice(0, -'/deletion'.length)}` : `${method} ${path}`;
}

function valuesIn(value: unknown): unknown[] {
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(valuesIn) : [value];
}

/** Ids are found by their form and not their field, so that a new route's are found too. */
function namedIn(route: Route, { params, query, body }: Call): { ids: string[]; threadIds: string[] } {
  const parts = [route.params && params, route.query && query, route.body && body];
  const { id, conversationId }: Record<string, string | undefined> = Object.assign({}, ...parts);
  const threads = [route.path.startsWith('/conversations/') && id, conversationId];
  return {
    ids: valuesIn(parts).filter(isId),
    threadIds: threads.flatMap((thread) => (thread ? threadIdIn(thread) : [])),
  };
}

/** What the limit on its accounts lets a key do to a list, for a page that offers only that. */
export async function rightsToList(
  { store: { db }, reach: { tenantId, accountIds } }: Call,
  id: string,
): Promise<{ change: boolean; delete: boolean }> {
  if (!accountIds) return { change: true, delete: true };
  const reach = { tenantId, accountIds };
  const change = !(await areListsUsedOutOfReach(db, reach, [id]));
  return { change, delete: change && !(await haveListsRowsOfOthers(db, reach, [id])) };
}

/** For a route that changes a list's rows through a crawl or another job. */
export async function assertMayChangeList(call: Call, id: string): Promise<void> {
  if (!(await rightsToList(call, id)).change) throw forbidden(LIST_OF_OTHERS);
}

export async function assertWithinAccounts(route: Route, call: Call): Promise<void> {
  const { tenantId, accountIds } = call.reach;
  if (!accountIds) return;
  const { db } = call.store;
  const reach = { tenantId, accountIds };
  const operation = operationOf(route);
  if (NEEDS_ALL_ACCOUNTS.some((pattern) => pattern.test(operation)))
    throw forbidden('This key is limited to some accounts, but this request affects all accounts.');

  const { userId }: { userId?: string } = call.params ?? {};
  if (userId || CONNECTS_ACCOUNTS.test(operation))
    await requireAccount(db, call.tenant, userId ?? call.userId);

  const named = namedIn(route, call);
  if (await namesOutOfReach(db, reach, named))
    throw new AndanteError(
      'not_found',
      "This key's accounts have nothing with this id.",
      'Check the id, or ask for a key with more accounts.',
    );
  if (CHANGES_LISTS.test(operation) && (await areListsUsedOutOfReach(db, reach, named.ids)))
    throw forbidden(LIST_OF_OTHERS);
  if (operation === 'DELETE /lists/:id' && (await haveListsRowsOfOthers(db, reach, named.ids)))
    throw forbidden('Someone else made this list, or added rows to it.');
}
