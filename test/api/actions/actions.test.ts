import { describe, expect, test } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const POST = 'urn:li:activity:7100000000000000001';
const used = async (user, cap) => (await user.get('/usage')).usage[cap].used;
const reaches = (user, id, status) =>
  eventually(async () => (await user.get(`/actions/${id}`)).action.status === status);

describe('a message', () => {
  test.each(['One\n\nTwo', 'One\r\n\r\nTwo', '👩‍👩‍👧 שלום مرحبا "quoted" \\ <b>'])(
    '%j arrives once and intact',
    async (message) => {
      const user = await system.account();
      const [friend] = await user.friends(1);
      const { action } = await user.post('/send', {
        profileUrl: `linkedin.com/in/${friend.publicId}`,
        message,
      });
      expect(action).toMatchObject({ status: 'completed', person: { memberId: friend.memberId } });
      expect(await user.world.writes()).toMatchObject([
        { kind: 'message', to: friend.memberId, text: message },
      ]);
      await user.sync();
      expect((await user.get(`/conversations/${action.conversationId}/messages`)).messages).toMatchObject([
        { text: message, direction: 'out' },
      ]);
      expect(await user.events('action_send_completed')).toMatchObject([{ actionId: action.id }]);
      expect(await used(user, 'messagesPerDay')).toBe(1);
    },
  );

  test('goes into the InMail thread of someone who has no other, never into a group or an advert', async () => {
    const user = await system.account();
    const [{ memberId: member }] = await user.strangers(1);
    const { threadId } = await user.world.message({
      member,
      kind: 'inmail',
      text: 'An offer',
      at: Date.now() - 9000,
    });
    for (const kind of ['group', 'sponsored']) await user.world.message({ member, kind, text: 'Later' });
    await user.post('/send', { profileUrl: member, message: 'Yes' });
    expect(await user.world.writes()).toMatchObject([{ threadId }]);
  });

  test("with one person's address and another's URN is refused, whether or not they are known", async () => {
    const user = await system.account();
    const [first, second] = await user.friends(2);
    const body = {
      profileUrl: first.publicId,
      profileUrn: `urn:li:fsd_profile:${second.memberId}`,
      message: 'Hi',
    };
    for (let time = 0; time < 2; time++)
      expect((await user.send('POST', '/send', body)).error.code).toBe('wrong_recipient');
    const { action } = await user.post('/send', { profileUrl: second.memberId, message: 'Right' });
    expect(
      (
        await user.send('POST', '/send', {
          conversationId: action.conversationId,
          profileUrl: first.publicId,
          message: 'Hi',
        })
      ).error.code,
    ).toBe('wrong_recipient');
    expect(await user.world.writes()).toMatchObject([{ text: 'Right' }]);
  });

  test('to a stranger fails with the fix, and spends nothing', async () => {
    const user = await system.account();
    const reply = await user.send('POST', '/send', {
      profileUrl: (await user.strangers(1))[0].memberId,
      message: 'Hi',
    });
    expect(reply).toMatchObject({ error: { code: 'not_connected' }, data: { action: { status: 'failed' } } });
    expect(await user.events('action_send_failed')).toMatchObject([
      { error: { action: expect.stringContaining('/api/connect') } },
    ]);
    expect(await used(user, 'messagesPerDay')).toBe(0);
  });

  test('is one action for one Idempotency-Key', async () => {
    const user = await system.account();
    const body = { profileUrl: (await user.friends(1))[0].memberId, message: 'Once' };
    const headers = { 'idempotency-key': 'key' };
    const replies = await Promise.all([1, 2, 3, 4].map(() => user.post('/send', body, headers)));
    expect(new Set(replies.map(({ action }) => action.id)).size).toBe(1);
    expect((await user.send('POST', '/send', { ...body, message: 'Other' }, headers)).status).toBe(409);
    expect(await user.world.writes()).toHaveLength(1);
  });

  test('past the cap waits, says why, and can be cancelled', async () => {
    const user = await system.account({ pace: ['fast', { caps: { messagesPerDay: 1 } }] });
    const body = { profileUrl: (await user.friends(1))[0].memberId, message: 'Hi' };
    const { action: sent } = await user.post('/send', body);
    const { status, data } = await user.send('POST', '/send', body);
    expect([status, data.action.status, data.action.waiting.reason]).toEqual([202, 'queued', 'daily_cap']);
    await user.post(`/actions/${data.action.id}/cancel`);
    await user.patch('/accounts/main', { pace: 'fast' });
    expect((await user.ended(data.jobId)).status).toBe('cancelled');
    expect((await user.send('POST', `/actions/${sent.id}/cancel`)).status).toBe(409);
    expect((await user.get('/actions?type=send')).actions.map((action) => action.status)).toEqual([
      'cancelled',
      'completed',
    ]);
    expect(await user.world.writes()).toHaveLength(1);
  });

  test.each([
    ['a 429', { type: 'status', status: 429, headers: { 'retry-after': '1' } }],
    ['a new cookie', { type: 'set_cookie', name: 'JSESSIONID', value: '"ajax:0000000000000000555"' }],
  ])('that meets %s arrives once, as does the next', async (_name, effect) => {
    const user = await system.account();
    const profileUrl = (await user.friends(1))[0].memberId;
    await user.fault({ operation: 'send_message', effect });
    for (const message of ['One', 'Two']) await user.post('/send', { profileUrl, message });
    expect(await user.world.writes()).toMatchObject([{ text: 'One' }, { text: 'Two' }]);
  });
});

test.each([
  ['/send', { profileUrl: 'someone', message: 'x'.repeat(8001) }, '8000'],
  ['/send', { profileUrl: 'someone', message: ' \n' }, 'some text'],
  ['/send', { message: 'Hi' }, 'has no recipient'],
  ['/connect', { profileUrl: 'someone', message: 'x'.repeat(201) }, '200'],
  ['/comment', { postUrl: POST, text: 'x'.repeat(1251) }, '1250'],
  ['/post', { text: 'x'.repeat(3001) }, '3000'],
  ['/like', { postUrl: 'urn:li:share:7100000000000000001' }, 'share id'],
])('%s refuses bad input before anything is stored or sent', async (path, body, cause) => {
  const user = await system.account();
  expect((await user.send('POST', path, body)).error.message).toContain(cause);
  expect((await user.get('/actions')).actions).toEqual([]);
});

describe('an invitation', () => {
  test('is sent, listed and withdrawn, and then waits out the lockout', async () => {
    const user = await system.account();
    const [{ memberId, publicId }] = await user.strangers(1);
    await user.post('/connect', { profileUrl: publicId, message: 'Hello' });
    expect((await user.get('/invitations?direction=sent')).invitations).toMatchObject([
      { note: 'Hello', person: { memberId } },
    ]);
    expect(await used(user, 'pendingInvitations')).toBe(1);
    expect((await user.post('/invitations/withdraw', { profileUrl: memberId })).action.status).toBe(
      'completed',
    );
    expect((await user.post('/connect', { profileUrl: memberId })).action.waiting.reason).toBe(
      'reinvite_lockout',
    );
    expect((await user.world.writes()).map(({ kind }) => kind)).toEqual(['invitation', 'withdrawal']);
    expect([await used(user, 'pendingInvitations'), await used(user, 'invitationsPerDay')]).toEqual([0, 1]);
  });

  test('that is needless is skipped, and spends nothing', async () => {
    const user = await system.account();
    const [before, after] = await user.strangers(2);
    for (const { memberId } of [before, after]) {
      await user.world.invite({ member: memberId, fromOwner: true });
      expect(await user.send('POST', '/connect', { profileUrl: memberId })).toMatchObject({
        error: { code: 'already_pending' },
        data: { action: { status: 'skipped' } },
      });
    }
    expect(
      (await user.send('POST', '/connect', { profileUrl: (await user.friends(1))[0].publicId })).error.code,
    ).toBe('already_connected');
    expect([await user.requests('invite'), await used(user, 'invitationsPerDay')]).toEqual([[], 0]);
  });

  test('with no notes left fails or goes without, and the account does not rest', async () => {
    const user = await system.account({ behaviour: { notesLeft: 0 } });
    const body = { profileUrl: (await user.strangers(1))[0].memberId, message: 'Hello' };
    expect((await user.send('POST', '/connect', body)).error.code).toBe('note_limit');
    await user.post('/connect', { ...body, onNoteLimit: 'send_without_note' });
    expect(await user.world.writes()).toMatchObject([{ kind: 'invitation', text: null }]);
    expect((await user.get('/usage')).restingUntil).toBeNull();
  });

  test("past LinkedIn's weekly limit waits, and holds nothing but invitations", async () => {
    const user = await system.account({ behaviour: { invitationsPerWeek: 0 } });
    for (const { memberId } of await user.strangers(2))
      expect((await user.post('/connect', { profileUrl: memberId })).action.waiting.reason).toBe(
        'invitation_limit',
      );
    expect(await user.requests('invite')).toHaveLength(1);
    expect(
      (await user.post('/send', { profileUrl: (await user.friends(1))[0].memberId, message: 'Hi' })).action
        .status,
    ).toBe('completed');
  });

  test('that was received is accepted by its id or ignored by its person', async () => {
    const user = await system.account();
    const [first, second] = await user.strangers(2);
    for (const { memberId } of [first, second]) await user.world.invite({ member: memberId });
    const { invitations } = await user.get('/invitations');
    await user.post('/invitations/accept', { invitationId: invitations[1].id });
    await user.post('/invitations/ignore', { profileUrl: second.publicId });
    expect((await user.send('POST', '/invitations/accept', { profileUrl: second.publicId })).status).toBe(
      404,
    );
    expect(await user.world.writes()).toMatchObject([
      { kind: 'acceptance', to: first.memberId },
      { kind: 'ignoring', to: second.memberId },
    ]);
    await user.sync();
    expect(await user.events('connection_accepted')).toEqual([]);
  });
});

describe('engagement', () => {
  test('reaches LinkedIn, spends its budget and is announced', async () => {
    const user = await system.account();
    const [{ memberId }] = await user.strangers(1);
    const bodies = {
      visit: { profileUrl: memberId },
      follow: { profileUrl: memberId },
      like: {
        postUrl:
          'https://www.linkedin.com/posts/someone_topic-activity-7100000000000000001-AbCd?utm_source=share',
      },
      comment: { postUrl: POST, text: 'Well put.' },
      post: { text: 'News' },
    };
    for (const [type, body] of Object.entries(bodies)) {
      const { action } = await user.post(`/${type}`, body);
      expect(await user.events(`action_${type}_completed`)).toMatchObject([{ actionId: action.id }]);
    }
    expect(await user.world.writes()).toMatchObject([
      { kind: 'follow', to: memberId },
      { kind: 'like', to: POST },
      { kind: 'comment', text: 'Well put.' },
      { kind: 'post', text: 'News' },
    ]);
    expect([await used(user, 'engagementsPerDay'), await used(user, 'profilesPerDay')]).toEqual([4, 1]);
  });

  test('takes a second route only after a clear refusal, and a 200 with errors is one', async () => {
    const user = await system.account();
    await user.fault({ operation: 'like', effect: { type: 'retired' } });
    await user.post('/like', { postUrl: POST });
    await user.fault({ operation: 'post', effect: { type: 'graphql_error' } });
    expect((await user.send('POST', '/post', { text: 'News' })).error.code).toBe('linkedin_refused');
    expect(await user.world.writes()).toMatchObject([{ kind: 'like' }]);
  });

  test.each([
    ['sent', 'lose_answer', 'completed', 1],
    ['not_sent', 'reset', 'failed', 0],
    ['retry', 'reset', 'completed', 1],
  ])('that cannot be checked is left to the owner, who says %s', async (outcome, type, status, writes) => {
    const user = await system.account();
    await user.fault({ operation: 'comment', effect: { type } });
    const { action } = await user.post('/comment', { postUrl: POST, text: 'Hm.' });
    expect(action).toMatchObject({ status: 'unconfirmed', waiting: { reason: 'unconfirmed', until: null } });
    expect(await user.events('action_unconfirmed')).toMatchObject([{ actionId: action.id }]);
    await user.post(`/actions/${action.id}/settle`, { outcome });
    await reaches(user, action.id, status);
    expect((await user.ended(action.jobId)).status).toBe(status);
    expect(await user.world.writes()).toHaveLength(writes);
  });
});
