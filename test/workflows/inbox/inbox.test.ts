import { describe, expect, test } from 'vitest';
import { MINUTE, SECOND } from '../../../core/time.js';
import { eventually } from '../../support/eventually.js';
import { inputText, samples } from '../../support/inputs.js';
import { ownSystem, sharedSystem } from '../../support/system.js';

const system = sharedSystem();

async function storedThreads(user) {
  const threads = [];
  for (const { id, threadId } of await user.all('/conversations', 'conversations')) {
    const messages = await user.all(`/conversations/${id}/messages`, 'messages');
    threads.push([
      threadId,
      messages.map(({ text, direction, sentAt }) => [text, direction, Date.parse(sentAt)]),
    ]);
  }
  return new Map(threads);
}

async function trueThreads(user) {
  const { index } = await system.sandbox.person({ id: user.memberId });
  const messagesOf = ({ messages }) =>
    messages.map(({ text, from, at }) => [text, from === index ? 'out' : 'in', at]);
  return new Map((await user.world.threads()).map((thread) => [thread.id, messagesOf(thread)]));
}

describe('the inbox workflow', () => {
  test('backfills every page in silence, through a 429 and a restart', async () => {
    const user = await system.account({ history: { threads: 45, longest: 130 } });
    await user.fault({
      operation: 'messages',
      skip: 10,
      // One rest of a second can pass unseen, so the rests go on until the test has seen one.
      times: 'always',
      effect: { type: 'status', status: 429, headers: { 'retry-after': '1' } },
    });
    const { inbox } = await user.post('/inbox/resume');
    await user.waitsFor(inbox.jobId, 'rate_limited');
    await system.withoutWorker(() => user.clearFaults());
    await user.waitsFor(inbox.jobId, 'next_poll');

    expect(await storedThreads(user)).toEqual(await trueThreads(user));
    expect(await system.temporal.workflow.getHandle(inbox.workflowId).query('progress')).toMatchObject({
      done: 45,
      total: 45,
    });
    expect((await user.get('/events')).events).toEqual([]);
    const conversations = await user.all('/conversations', 'conversations');
    const truth = await user.world.threads();
    expect(
      conversations.map(({ group, sponsored, archived, participants }) => [
        group,
        sponsored,
        archived,
        participants.map(({ memberId }) => memberId).sort(),
      ]),
    ).toEqual(
      truth.map(({ kind, others }) => [
        kind === 'group',
        kind === 'sponsored',
        kind === 'archived',
        others.sort(),
      ]),
    );
    expect((await user.get('/usage')).usage).toMatchObject({
      profilesPerDay: { used: 0 },
      searchPagesPerDay: { used: 0 },
    });
    await user.post('/inbox/pause');
  });

  test('pushes a reply by itself, and announces once what came while the session was expired', async () => {
    const user = await system.account({ inbox: 'running', pace: ['fast', { inboxPollSeconds: 1 }] });
    const receiver = await user.listen(['message_received', 'session_expired', 'connection_received']);
    const [friend] = await user.friends(1);
    await user.world.message({ member: friend.memberId, text: 'First' });
    expect((await receiver.next('message_received')).body.data).toMatchObject({
      userId: 'main',
      conversationId: (await user.get('/conversations')).conversations[0].id,
      participantName: `${friend.firstName} ${friend.lastName}`,
      participantUrn: `urn:li:fsd_profile:${friend.memberId}`,
      lastMessage: 'First',
    });

    await user.signOut();
    await receiver.next('session_expired');
    for (const text of ['Second', 'Third']) await user.world.message({ member: friend.memberId, text });
    await user.world.invite({ member: (await user.strangers(1))[0].memberId });
    await user.renew();
    await receiver.next('message_received', ({ lastMessage }) => lastMessage === 'Second');
    await user.sync();
    await user.post('/inbox/pause');
    expect((await user.events('message_received')).map(({ lastMessage }) => lastMessage).sort()).toEqual([
      'First',
      'Second',
      'Third',
    ]);
    expect(await user.events('connection_received')).toHaveLength(1);
  });

  test('that was cancelled in Temporal starts again on resume', async () => {
    const user = await system.account();
    const { inbox } = await user.get('/inbox');
    await system.temporal.workflow.getHandle(inbox.workflowId).cancel();
    await user.ended(inbox.jobId);
    await user.world.message({ member: (await user.friends(1))[0].memberId, text: 'Hello' });
    await user.post('/inbox/resume');
    await eventually(async () => (await user.events('message_received')).length === 1);
    await user.post('/inbox/pause');
  });
});

describe('a poll', () => {
  test('picks up 50 changed threads, and 45 new messages in one', async () => {
    const user = await system.account({ history: { threads: 60 } });
    await user.sync();
    const plain = (await user.world.threads())
      .filter(({ kind }) => !['group', 'sponsored'].includes(kind))
      .slice(-50);
    for (const { others } of plain) await user.world.message({ member: others[0], text: 'Changed' });
    for (let count = 0; count < 45; count++)
      await user.world.message({ member: plain[0].others[0], text: `More ${count}` });
    await user.sync();
    const [stored, truth] = [await storedThreads(user), await trueThreads(user)];
    for (const [id, messages] of truth) expect(stored.get(id).sort()).toEqual(messages.sort());
    expect(await user.events('message_received')).toHaveLength(95);
  });

  test('stores edits, recalls, reactions, attachments and seen receipts', async () => {
    const user = await system.account();
    const [{ memberId: member }] = await user.friends(1);
    const sent = [];
    for (const fields of [
      { text: 'Typo' },
      { text: 'Oops' },
      { text: '', file: 'deck.pdf' },
      { text: 'Mine', fromOwner: true },
    ]) {
      sent.push(await user.world.message({ member, ...fields, at: Date.now() - 1000 + sent.length }));
    }
    await user.sync();
    await user.world.editMessage({ ...sent[0], text: 'Mended', format: 'EDITED' });
    await user.world.editMessage({ ...sent[1], format: 'RECALLED' });
    await user.world.editMessage({ ...sent[3], reaction: '👍' });
    await user.world.see({ threadId: sent[0].threadId });
    await user.sync();
    await user.sync();
    expect(
      (await user.get(`/conversations/${encodeURIComponent(sent[0].threadId)}/messages`)).messages,
    ).toMatchObject([
      { text: 'Mended', form: 'edited' },
      { text: '', form: 'recalled' },
      { attachments: [{ kind: 'file', name: 'deck.pdf' }] },
      { direction: 'out', reactions: [{ emoji: '👍', count: 1 }], seenAt: expect.any(String) },
    ]);
    expect(await user.events('message_seen')).toMatchObject([
      { lastMessage: 'Mine', person: { memberId: member } },
    ]);
    expect(await user.events('message_received')).toHaveLength(3);
    expect((await user.get('/messages?q=oops')).messages).toEqual([]);
  });

  test('marks an advert, and does not announce it', async () => {
    const user = await system.account();
    await user.world.message({
      member: (await user.strangers(1))[0].memberId,
      kind: 'sponsored',
      text: 'Buy',
    });
    await user.sync();
    expect((await user.get('/conversations')).conversations).toMatchObject([
      { sponsored: true, lastMessage: { sponsored: true } },
    ]);
    expect(await user.events('message_received')).toEqual([]);
  });

  test('announces invitations, acceptances and notifications once, whichever other section fails', async () => {
    const user = await system.account();
    const [invited, ...inviters] = await user.strangers(46);
    await user.post('/connect', { profileUrl: invited.memberId });
    await user.world.accept({ member: invited.memberId });
    for (const { memberId } of inviters) await user.world.invite({ member: memberId, note: 'Hello' });
    const types = [
      'REACTED_TO_YOUR_UPDATE',
      'COMMENTED_ON_YOUR_POST',
      'REPLIED_TO_YOUR_COMMENT',
      'REACTED_TO_YOUR_COMMENT',
      'REACTIONS_BY_YOUR_NETWORK',
    ];
    for (const type of types)
      await user.world.notify({
        member: invited.memberId,
        type,
        subject: 'urn:li:activity:7100000000000000001',
      });

    await user.fault({
      operation: 'received_invitations',
      times: 'always',
      effect: { type: 'status', status: 500 },
    });
    expect(Object.keys((await user.sync()).result.errors)).toEqual(['invitations']);
    expect(await user.events('connection_accepted')).toMatchObject([
      { person: { memberId: invited.memberId } },
    ]);
    await user.clearFaults();
    await user.sync();
    await user.sync();
    expect((await user.events('connection_received')).map(({ person }) => person.memberId)).toEqual(
      inviters.map(({ memberId }) => memberId),
    );
    for (const event of ['connection_accepted', 'post_liked', 'post_commented', 'comment_replied'])
      expect(await user.events(event)).toHaveLength(1);
    expect((await user.events('post_liked'))[0]).toMatchObject({
      postUrn: 'urn:li:activity:7100000000000000001',
      person: { memberId: invited.memberId },
    });
    expect((await user.get('/usage')).usage.pendingInvitations.used).toBe(0);
  });
});

test('a sync keeps to its limits, and a later one reads the rest', async () => {
  const user = await system.account({ history: { threads: 2, longest: 70 } });
  const longest = async () =>
    Math.max(...[...(await storedThreads(user)).values()].map(({ length }) => length));
  expect((await user.sync({ limitPerThread: 5 })).result).toMatchObject({ conversations: 2, behind: 1 });
  expect(await longest()).toBe(5);
  await user.sync({ limitPerThread: 10, maxPagesPerThread: 2 });
  expect(await longest()).toBe(25);
  await user.sync({ maxPagesPerThread: 1, exhaustPagination: true });
  expect(await longest()).toBe(70);
});

test('conversations can be filtered, searched and marked read', async () => {
  const user = await system.account({ history: { threads: 8 } });
  const other = await system.account({ of: user, userId: 'other', history: { threads: 1 } });
  await Promise.all([user.sync(), other.sync()]);
  const list = async (query) => (await user.as(undefined).get(`/conversations?${query}`)).conversations;
  expect([(await list('')).length, (await list('userId=other')).length]).toEqual([9, 1]);
  const [unread] = await list('unread=true&userId=main');
  expect(await list(`person=${unread.participants[0].memberId}&userId=main`)).toEqual([unread]);
  expect(await list('person=nobody-known')).toEqual([]);
  const { messages } = await user.get('/messages?q=RESUME%20promised');
  expect(new Set(messages.map(({ text }) => text))).toEqual(
    new Set(['Here is the résumé that I promised 🙂']),
  );
  expect((await list('q=resume&userId=main')).map(({ id }) => id).sort()).toEqual(
    [...new Set(messages.map(({ conversationId }) => conversationId))].sort(),
  );
  expect((await user.get('/messages?q=%25')).messages).toEqual([]);

  await user.as(undefined).post(`/conversations/${unread.id}/read`);
  expect((await list('unread=true')).map(({ id }) => id)).not.toContain(unread.id);
  expect((await user.world.threads()).find(({ id }) => id === unread.threadId).unread).toBe(0);
});

describe('an archive', () => {
  const [{ file, expected }] = samples('messages');

  test('is imported as its index says, once', async () => {
    const user = await system.account();
    expect((await user.send('POST', '/imports/messages', inputText(file))).error.action).toContain('?owner=');
    const report = await user.post(`/imports/messages?owner=${expected.owner}`, inputText(file));
    expect(report).toMatchObject({ imported: 6, skipped: expected.skipped });
    for (const { id, others, group, messages } of expected.conversations) {
      const { conversation } = await user.get(`/conversations/${encodeURIComponent(id)}`);
      expect([conversation.group, conversation.participants.map(({ publicId }) => publicId).sort()]).toEqual([
        group,
        others,
      ]);
      expect((await user.get(`/conversations/${conversation.id}/messages`)).messages).toMatchObject(
        messages.map(({ direction, text, sentAt }) => ({
          direction,
          text,
          sentAt: new Date(sentAt).toISOString(),
        })),
      );
    }
    const asUtf16 = Buffer.from(`\ufeff${inputText(file).replace(/\r?\n/g, '\r\n')}`, 'utf16le');
    expect(await user.post(`/imports/messages?owner=${expected.owner}`, asUtf16)).toMatchObject({
      imported: 0,
      alreadyStored: 6,
    });
  });

  test.each(['before', 'after'])('imported %s a sync doubles no message and no person', async (when) => {
    const user = await system.account();
    const [friend] = await user.friends(1);
    const lines = ['CONVERSATION ID,FROM,SENDER PROFILE URL,RECIPIENT PROFILE URLS,DATE,CONTENT'];
    const second = Math.floor(Date.now() / 1000) * 1000 - 60_000;
    for (const [index, [text, fromOwner]] of [
      ['ok', false],
      ['ok', false],
      ['Fine', true],
    ].entries()) {
      const { threadId } = await user.world.message({
        member: friend.memberId,
        text,
        fromOwner,
        at: second + 300 * index,
      });
      const urls = [friend, user].map(({ publicId }) => `https://www.linkedin.com/in/${publicId}`);
      lines.push(
        [
          threadId,
          'A Name',
          ...(fromOwner ? urls.reverse() : urls),
          new Date(second).toISOString(),
          text,
        ].join(),
      );
    }
    if (when === 'after') await user.sync();
    await user.post('/imports/messages', lines.join('\n'));
    await user.sync();
    expect(await storedThreads(user)).toEqual(await trueThreads(user));
    const { memberId, publicId, firstName } = friend;
    expect((await user.get('/conversations')).conversations[0].participants).toMatchObject([
      { memberId, publicId, firstName },
    ]);
  });
});

test('an idle sandbox account polls once a minute, and is quick again after a control or some work', async () => {
  const skipping = await ownSystem({ skipTime: true, longestSilenceMs: 1200 });
  const user = await skipping.account({ inbox: 'running' });
  const pollsSince = async (time) => (await user.requests('notifications')).filter(({ at }) => at > time);
  // The worker's watch runs in real time.
  await eventually(
    async () => (await skipping.sql('select from inboxes where stirred_at is not null')).length,
  );

  for (const stir of [() => user.world.behave({ replyPercent: 1 }), () => user.get('/profile/me')]) {
    await skipping.sleep(2 * MINUTE);
    const idleAt = skipping.clock.now();
    await skipping.sleep(3 * MINUTE);
    expect((await pollsSince(idleAt)).length).toBeOneOf([2, 3]);

    const stirredAt = skipping.clock.now();
    await stir();
    await eventually(async () => (await pollsSince(stirredAt)).length > 0);
    await skipping.sleep(20 * SECOND);
    expect((await pollsSince(stirredAt)).length).toBeGreaterThanOrEqual(3);
  }
});
