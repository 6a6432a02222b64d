import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import type { RelayedAnswer, RelayedRequest } from '../../relay/protocol.js';
import { Secret } from '../../secret.js';
import type { Store } from '../../store/store.js';

// The hand-over from a worker to whichever API process holds the browser's socket. A row lives for one request.

const seal = ({ cipher }: Store, id: string, value: object): string =>
  cipher.seal(new Secret(JSON.stringify(value)), `relayed ${id}`);
const open = <T>({ cipher }: Store, id: string, sealed: string): T =>
  JSON.parse(cipher.open(sealed, `relayed ${id}`).reveal());

export async function offerRequest(store: Store, socketId: string, request: RelayedRequest): Promise<string> {
  const id = randomUUID();
  await store.db
    .insertInto('relayedRequests')
    .values({ id, socketId, sealedRequest: seal(store, id, request), createdAt: new Date(store.clock.now()) })
    .execute();
  return id;
}

/** Gives each request out once. One that is older than `since` has lost its worker, and stays. */
export async function takeRequests(
  store: Store,
  socketIds: string[],
  since: Date,
): Promise<{ id: string; socketId: string; request: RelayedRequest }[]> {
  const rows = await store.db
    .updateTable('relayedRequests')
    .set({ taken: true })
    .where('taken', '=', false)
    .where('createdAt', '>', since)
    .where(sql<boolean>`socket_id = any(${socketIds})`)
    .returning(['id', 'socketId', 'sealedRequest'])
    .execute();
  return rows.map(({ id, socketId, sealedRequest }) => ({
    id,
    socketId,
    request: open(store, id, sealedRequest),
  }));
}

export async function answerRequest(
  store: Store,
  by: { id: string; socketId: string },
  answer: RelayedAnswer,
): Promise<void> {
  await store.db
    .updateTable('relayedRequests')
    .set({ sealedAnswer: seal(store, by.id, answer) })
    .where((where) => where.and({ ...by, taken: true }))
    .where('sealedAnswer', 'is', null)
    .execute();
}

export async function findAnswer(store: Store, id: string): Promise<RelayedAnswer | undefined> {
  const row = await store.db
    .selectFrom('relayedRequests')
    .select('sealedAnswer')
    .where('id', '=', id)
    .executeTakeFirst();
  return row?.sealedAnswer ? open(store, id, row.sealedAnswer) : undefined;
}

/** False if there is no such request. With `taken: false`, true proves that it will never leave. */
export async function removeRequest({ db }: Store, by: { id: string; taken?: false }): Promise<boolean> {
  const { numDeletedRows } = await db
    .deleteFrom('relayedRequests')
    .where((where) => where.and(by))
    .executeTakeFirst();
  return numDeletedRows > 0n;
}
