import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { mergePeople } from '../../../core/people/store/merge.js';
import { purgeExpired } from '../../../core/retention/retention.js';
import { BACK_UP, RESTORE, runSql } from '../../support/backup.js';
import { client } from '../../support/client.js';
import { holdLock } from '../../support/locks.js';
import { url } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const DAY = 86_400_000;

const byId = (first, second) => first.id.localeCompare(second.id);

/** A copy of the messages that knows nothing but the feed. */
function mirror(limit = 3) {
  const copy = new Map();
  let cursor = '';
  async function pull(user) {
    const entries = [];
    for (let more = true; more; ) {
      const page = await user.get(`/messages/changes?limit=${limit}${cursor ? `&cursor=${cursor}` : ''}`);
      entries.push(...page.messages);
      cursor = page.pollCursor;
      more = page.nextCursor !== null;
    }
    for (const { deleted, accountId: _account, ...message } of entries) {
      if (deleted) copy.delete(message.id);
      else copy.set(message.id, message);
    }
    return entries;
  }
  async function expectEqual(user) {
    await pull(user);
    expect([...copy.values()].sort(byId)).toEqual((await user.all('/messages', 'messages')).sort(byId));
  }
  return { pull, expectEqual, texts: () => [...copy.values()].map(({ text }) => text), cursor: () => cursor };
}

async function withMessages(texts, options) {
  const user = await system.account(options);
  const [person] = await user.friends(1);
  const sent = [];
  for (const text of texts) sent.push(await user.world.message({ member: person.memberId, text }));
  await user.sync();
  return { user, person, sent };
}

test('a mirror ends equal to the API through edits, an erasure, concurrent syncs and a restart', async () => {
  const tenant = await system.tenant();
  const main = await system.account({ of: tenant, history: { threads: 8, longest: 25 } });
  const second = await system.account({ of: tenant, userId: 'second' });
  const [ada, erased] = await main.strangers(2);
  const copy = mirror(7);
  async function syncWhileReading() {
    let isSyncing = true;
    const syncs = Promise.all([main.sync(), main.sync(), second.sync()]).finally(() => {
      isSyncing = false;
    });
    while (isSyncing) await copy.pull(tenant);
    await syncs;
  }

  const offer = await main.world.message({ member: ada.memberId, text: 'We pay 90k' });
  const slip = await second.world.message({ member: ada.memberId, text: 'Wrong chat' });
  await main.world.message({ member: ada.memberId, text: `Ask ${url(erased)}`, fromOwner: true });
  await main.world.message({ member: erased.memberId, text: 'Forget me' });
  await second.world.message({ member: erased.memberId, text: 'Forget me too', kind: 'group' });
  await syncWhileReading();
  await copy.expectEqual(tenant);
  expect(copy.texts()).toEqual(expect.arrayContaining(['We pay 90k', 'Forget me', 'Forget me too']));

  await main.world.editMessage({ ...offer, text: 'We pay 120k', format: 'EDITED', reaction: '👍' });
  await main.world.see({ threadId: offer.threadId });
  await second.world.editMessage({ ...slip, format: 'RECALLED' });
  await system.withoutWorker(() => copy.pull(tenant));
  await syncWhileReading();
  await main.get(`/profile/${erased.memberId}`);
  await tenant.delete(`/people/${erased.memberId}`);

  await copy.expectEqual(client((await system.anotherApi()).url, tenant.key));
  expect(copy.texts()).toContain('We pay 120k');
  expect(copy.texts().join()).not.toMatch(new RegExp(`90k|Wrong chat|Forget me|${erased.publicId}`));
  expect(await copy.pull(tenant)).toEqual([]);
  await mirror().expectEqual(tenant);
});

test('a change that commits late is not missed, and its open transaction delays no other', async () => {
  const { user } = await withMessages(['Early']);
  const copy = mirror();
  const [{ id }] = await copy.pull(user);
  const slow = await holdLock(
    system.settings.DATABASE_URL,
    "update messages set text = 'Late' where id = $1",
    [id],
  );
  const [, other] = await user.friends(2);
  await user.world.message({ member: other.memberId, text: 'Meanwhile' });
  await user.sync();
  expect(await copy.pull(user)).toMatchObject([{ text: 'Meanwhile' }]);
  await slow.release();
  expect(await copy.pull(user)).toMatchObject([{ id, text: 'Late' }]);
});

describe.concurrent('the feed', () => {
  test('marks what retention and a deleted account remove, and shows a limited key only its own', async () => {
    const tenant = await system.tenant();
    const { user, person } = await withMessages(['Recent'], { of: tenant });
    await user.world.message({ member: person.memberId, text: 'Old', at: Date.now() - 100 * DAY });
    await user.sync();
    await withMessages(['Of the second'], { of: tenant, userId: 'second' });
    const limited = tenant.withKey(
      (await tenant.post('/keys', { accounts: ['second'], scope: 'read_stored' })).apiKey,
    );
    const all = mirror();
    const some = mirror();
    const old = (await all.pull(tenant)).find(({ text }) => text === 'Old');
    expect(await some.pull(limited)).toMatchObject([{ text: 'Of the second' }]);

    await tenant.patch('/tenant', { retentionDays: 30 });
    await purgeExpired(system.store);
    const { id, accountId, conversationId } = old;
    expect(await all.pull(tenant)).toEqual([{ id, accountId, conversationId, deleted: true }]);
    expect(await some.pull(limited)).toEqual([]);
    await user.sync({ full: true });
    expect(await all.pull(tenant)).toEqual([]);

    await tenant.delete('/accounts/second');
    expect(await some.pull(limited)).toMatchObject([{ deleted: true }]);
    await all.expectEqual(tenant);
    expect(all.texts()).toEqual(['Recent']);
  });

  test("gives a message its sender's new id after a merge", async () => {
    const { user, person } = await withMessages(['Hello']);
    await user.post('/lists', `https://www.linkedin.com/sales/lead/${person.salesNavId}`);
    const copy = mirror();
    const [{ senderId }] = await copy.pull(user);
    const stored = (await user.get(`/people/${person.salesNavId}`)).person;
    expect(stored.id).not.toBe(senderId);
    await system.store.transact((tx) => mergePeople(tx, { from: senderId, into: stored.id }));
    expect(await copy.pull(user)).toMatchObject([{ text: 'Hello', senderId: stored.id }]);
  });

  test('refuses a cursor that is malformed, changed, or of another tenant or other accounts', async () => {
    const { user } = await withMessages(['Hello']);
    const everyAccount = user.as(undefined);
    const { pollCursor } = await everyAccount.get('/messages/changes');
    for (const [reader, cursor] of [
      [everyAccount, 'yesterday'],
      [everyAccount, ''],
      [everyAccount, '17'],
      [everyAccount, pollCursor.replace(/-\d+-/, '-1-')],
      [await system.tenant(), pollCursor],
      [user, pollCursor],
    ])
      expect(await reader.send('GET', `/messages/changes?cursor=${cursor}`)).toMatchObject({
        status: 400,
        error: { message: expect.stringContaining('cursor') },
      });
  });

  test('has events for what is typed by hand, edited, recalled and reacted to, each once', async () => {
    const { user, person, sent } = await withMessages(['90k', 'Wrong chat']);
    const member = person.memberId;
    await user.post('/send', { profileUrl: member, message: 'Through Andante' });
    const typed = await user.world.message({ member, text: 'By hand', fromOwner: true });
    await user.world.editMessage({ ...sent[0], text: '120k', format: 'EDITED' });
    await user.world.editMessage({ ...sent[1], format: 'RECALLED' });
    await user.world.editMessage({ ...typed, reaction: '👍' });
    await Promise.all([user.sync(), user.sync({ full: true })]);
    const about = { person: { memberId: member }, userId: 'main' };
    expect(await user.events('message_sent')).toMatchObject([{ ...about, lastMessage: 'By hand' }]);
    expect(await user.events('message_edited')).toMatchObject([
      { ...about, lastMessage: '120k', previousText: '90k' },
    ]);
    expect(await user.events('message_recalled')).toMatchObject([
      { ...about, lastMessage: '', direction: 'in' },
    ]);
    expect(await user.events('message_reacted')).toMatchObject([
      { ...about, direction: 'out', reactions: [{ emoji: '👍' }] },
    ]);
  });

  test("an export has each message's id and account, and can be limited to one person", async () => {
    const { user, person } = await withMessages(['From them']);
    const [, other] = await user.friends(2);
    await user.world.message({ member: other.memberId, text: 'From another' });
    await user.world.message({ member: person.memberId, text: 'To them', fromOwner: true });
    await user.sync();
    const entries = (await mirror().pull(user)).filter(({ text }) => text !== 'From another');
    const rows = parse(await user.file(`/exports/conversations?person=${person.memberId}`), {
      columns: true,
      bom: true,
    });
    expect(rows.sort(byId)).toMatchObject(
      entries.sort(byId).map(({ id, accountId, text }) => ({ id, accountId, text, userId: 'main' })),
    );
    expect((await user.send('GET', '/exports/conversations?person=nobody-at-all')).status).toBe(404);
  });
});

test('after a restore, a cursor from before the backup goes on, and a later one is refused', async () => {
  const { user, person } = await withMessages(['Before']);
  const early = mirror();
  const late = mirror();
  await early.pull(user);
  await runSql(system.settings.DATABASE_URL, BACK_UP);
  await user.world.message({ member: person.memberId, text: 'After' });
  await user.sync();
  await late.pull(user);
  await system.withoutWorker(() => runSql(system.settings.DATABASE_URL, RESTORE));

  await user.sync();
  expect(await early.pull(user)).toMatchObject([{ text: 'After' }]);
  expect(await user.send('GET', `/messages/changes?cursor=${late.cursor()}`)).toMatchObject({
    status: 410,
    error: { message: expect.stringContaining('restored') },
  });
});
