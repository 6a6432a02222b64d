import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { BACK_UP, RESTORE } from '../../support/backup.js';
import { eventually } from '../../support/eventually.js';
import { startReceiver } from '../../support/servers.js';
import { message, texts } from '../../support/steps.js';
import { historyText, sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const QUICK_LOOKS = ['fast', { confirmMinutes: 0.05 }];
const INMAIL = { type: 'inmail', subject: 'For {{firstName}}', text: 'An opening' };
const answering = (body, status = 200, headers = undefined) => ({ type: 'status', status, body, headers });

let nextStranger = 1000;
/** People whom no other test writes to, by whether their profile is open. */
async function strangersTo(user, ...areOpen) {
  const { connections } = await system.sandbox.person({ id: user.memberId });
  const people = (await system.people(areOpen.length + 5, nextStranger))
    .filter(({ memberId }) => !connections.includes(memberId))
    .slice(0, areOpen.length);
  nextStranger += 30;
  for (const [index, { memberId: id }] of people.entries())
    await system.sandbox.updatePerson({ id, openProfile: areOpen[index] });
  return people;
}

const costs = async (user) => (await user.world.writes()).map(({ inmail }) => inmail);
const approvalOf = (user, fits = () => true) =>
  eventually(async () => (await user.get('/approvals')).approvals.find(fits));
const inMailsOf = async (user, { path }) => (await user.get(`${path}/funnel`)).funnel.inmail;

describe('InMail', () => {
  test('a direct one is free to an open profile, and spends a credit only if the call allows it', async () => {
    const user = await system.account({ behaviour: { inMailCredits: 1 } });
    const [open, closed, tooMany, banned] = await strangersTo(user, true, false, false, true);
    const [friend] = await user.friends(1);
    await user.post('/do-not-contact', { people: [banned.publicId] });
    async function outcome({ memberId }, more) {
      const body = { profileUrl: memberId, subject: 'A subject', message: randomUUID(), ...more };
      const { error, data } = await user.send('POST', '/inmail', body);
      return error?.code ?? data.action.inmail.sentAs;
    }
    expect([
      await outcome(open),
      await outcome(open, { maxCredits: 1 }),
      await outcome(closed),
      await outcome(closed, { maxCredits: 1 }),
      await outcome(tooMany, { maxCredits: 1 }),
      await outcome(friend, { maxCredits: 1 }),
      await outcome(banned),
      await outcome(tooMany, { subject: 'For {{firstName}}' }),
      await outcome(tooMany, { message: 'x'.repeat(1901) }),
    ]).toEqual([
      'free_inmail',
      'awaiting_answer',
      'needs_credit',
      'paid_inmail',
      'no_inmail',
      'message',
      'do_not_contact',
      'invalid_request',
      'invalid_request',
    ]);
    expect((await user.world.writes()).map(({ to, inmail, subject }) => [to, inmail, subject])).toEqual([
      [open.memberId, 'free', 'A subject'],
      [closed.memberId, 'paid', 'A subject'],
      [friend.memberId, undefined, undefined],
    ]);
    const operations = (await user.requests()).map(({ operation }) => operation);
    const beforeSends = operations.filter((_, index) => operations[index + 1] === 'send_message');
    expect(beforeSends).toEqual(Array(4).fill('compose_options'));

    await user.patch('/accounts/main', { pace: { caps: { messagesPerDay: 3 } } });
    const { action } = await user.post('/inmail', { profileUrl: friend.memberId, message: 'One too many' });
    expect(action.waiting.reason).toBe('daily_cap');
  });

  test('only an explicit "free" is free', async () => {
    const user = await system.account();
    const [{ memberId }] = await strangersTo(user, false);
    const recipientUrns = [`urn:li:fsd_profile:${memberId}`];
    const codes = [];
    for (const [composeOptionType, paidInMail] of [
      ['PREMIUM_INMAIL', undefined],
      ['PREMIUM_INMAIL', null],
      ['PREMIUM_INMAIL', 'false'],
      ['PREMIUM_INMAIL', 0],
      ['SOMETHING_NEW', false],
    ]) {
      const data = { composeOptionType, composeNavigationContext: { recipientUrns, paidInMail } };
      await user.fault({ operation: 'compose_options', effect: answering({ data, included: [] }) });
      codes.push((await user.send('POST', '/inmail', { profileUrl: memberId, message: 'Hi' })).error.code);
    }
    expect(codes).toEqual([...Array(4).fill('needs_credit'), 'no_inmail']);
    expect(await user.requests('send_message')).toEqual([]);
  });

  test("a campaign's senders share its credits, through lost answers, refusals and an erasure", async () => {
    const of = await system.tenant();
    const user = await system.account({ of, pace: QUICK_LOOKS });
    const other = await system.account({ of, pace: QUICK_LOOKS, userId: 'other' });
    const { connections } = await system.sandbox.person({ id: other.memberId });
    const people = await strangersTo(user, false, false, false, false, false, false, true);
    expect(people.filter(({ memberId }) => connections.includes(memberId))).toEqual([]);
    const writes = async () => [...(await user.world.writes()), ...(await other.world.writes())];
    const paid = async () => (await writes()).filter(({ inmail }) => inmail === 'paid');
    // Both hear that it costs a credit before either takes the only one.
    for (const sender of [user, other]) {
      await sender.fault({ operation: 'compose_options', effect: { type: 'delay', ms: 1000 } });
      await sender.fault({ operation: 'send_message', effect: { type: 'lose_answer' } });
    }
    const settings = { senders: ['main', 'other'], maxInMailCredits: 1, keepOpen: true };
    const campaign = await user.outreach(people, [INMAIL], settings);
    await eventually(async () => (await user.progress(campaign.id)).done === people.length);
    expect(await inMailsOf(user, campaign)).toEqual({
      free: 1,
      paid: 1,
      unreached: 5,
      creditsSpent: 1,
      maxCredits: 1,
    });
    expect((await writes()).map(({ inmail }) => inmail).sort()).toEqual(['free', 'paid']);
    expect(await writes()).toContainEqual(expect.objectContaining({ subject: `For ${people[6].firstName}` }));

    const skipped = (await campaign.leads()).filter(({ reason }) => reason === 'needs_credit');
    const resume = async (lead, status) => {
      await user.post(`${campaign.path}/leads/${lead.personId}/resume`);
      return campaign.lead(lead, status);
    };
    await user.delete(`/people/${(await paid())[0].to}`);
    await resume(skipped[0], 'skipped');
    await user.patch(campaign.path, { maxInMailCredits: 2 });
    // One sender may have sent both, and left the other's lost answer unused.
    for (const sender of [user, other]) await sender.clearFaults();
    await system.sandbox.addFault({
      operation: 'send_message',
      subject: skipped[1].memberId,
      effect: answering({}, 422),
    });
    await resume(skipped[1], 'failed');
    await resume(skipped[2], 'completed');
    await resume(skipped[3], 'skipped');
    expect(await paid()).toHaveLength(2);
    expect(await inMailsOf(user, campaign)).toMatchObject({ creditsSpent: 2, unreached: 4 });
  });

  test('a lead goes on without an optional one, and gets none after a reply', async () => {
    const user = await system.account();
    const [closed, replying] = await strangersTo(user, false, true);
    const steps = [
      { ...INMAIL, optional: true },
      { type: 'invite', note: 'A note' },
    ];
    await user.post('/writes/hold');
    const campaign = await user.outreach([closed, replying], steps);
    await campaign.lead(replying, 'writes_held');
    await user.world.startThread({ member: replying.memberId, text: 'No, thank you' });
    // The lookup does not show their thread, but the Message button does.
    const none = { data: { messengerConversationsByRecipients: { elements: [] } } };
    await user.fault({ operation: 'conversation_lookup', times: 'always', effect: answering(none) });
    await user.post('/writes/release');
    await campaign.lead(closed, 'acceptance');
    expect(await campaign.lead(replying, 'skipped')).toMatchObject({ reason: 'has_replied' });
    expect(await texts(user)).toEqual(['A note']);
  });

  test('its subject is previewed, checked and approved with its text, and an agent allows no credit', async () => {
    const user = await system.account();
    const [open] = await strangersTo(user, true);
    const campaign = await user.outreach([open], [INMAIL], { approval: 'all' });
    const first = await approvalOf(user);
    expect(first.inmail).toEqual({ subject: `For ${open.firstName}`, maxCredits: 0, sentAs: null });
    const { leads } = await user.post(`${campaign.path}/preview`, {});
    expect(leads[0].texts).toMatchObject([{ subject: first.inmail.subject, text: 'An opening' }]);
    const agent = user.withKey((await user.post('/keys', { scope: 'write_with_approval' })).apiKey);
    expect((await agent.send('PATCH', campaign.path, { maxInMailCredits: 1 })).status).toBe(403);
    for (const subject of ['For {{nobody}}', 'x'.repeat(201)])
      expect((await user.send('PATCH', campaign.path, { steps: [{ ...INMAIL, subject }] })).status).toBe(400);

    await user.patch(campaign.path, { steps: [{ ...INMAIL, subject: 'Another' }] });
    const second = await approvalOf(user, ({ id }) => id !== first.id);
    expect((await user.send('POST', `/approvals/${first.id}`, { decision: 'approve' })).status).toBe(409);
    await user.post(`/approvals/${second.id}`, { decision: 'approve', subject: 'By the owner' });
    await user.ended(campaign.id);
    expect(await user.world.writes()).toMatchObject([{ inmail: 'free', subject: 'By the owner' }]);
    expect(historyText(await system.history(second.workflowId))).not.toMatch(/Another|By the owner/);
  });
});

test('a message finds a thread that no lookup shows', async () => {
  const user = await system.account({ history: { threads: 25 } });
  const [retired, hidden] = await strangersTo(user, false, false);
  const threadIds = [];
  for (const { memberId: member } of [retired, hidden])
    threadIds.push(
      (await user.world.message({ member, kind: 'inmail', text: 'Old', at: Date.UTC(2020, 0) })).threadId,
    );
  await user.fault({ operation: 'conversation_lookup', times: 'always', effect: answering({}, 500) });
  await user.post('/send', { profileUrl: retired.memberId, message: 'One' });
  await user.clearFaults();
  const none = { data: { messengerConversationsByRecipients: { elements: [] } } };
  await user.fault({ operation: 'conversation_lookup', times: 'always', effect: answering(none) });
  await user.ended((await user.post('/send', { profileUrl: hidden.memberId, message: 'Two' })).action.id);
  expect((await user.world.writes()).map(({ threadId }) => threadId)).toEqual(threadIds);
  expect((await user.requests('send_message')).map(({ status }) => status)).toEqual([200, 422, 200]);
});

describe('attachments', () => {
  async function store(user, name, bytes = randomBytes(3000)) {
    const { attachment } = await user.post(`/attachments?name=${encodeURIComponent(name)}`, bytes);
    const sent = { name, size: bytes.length, sha256: createHash('sha256').update(bytes).digest('hex') };
    return { ...attachment, sent };
  }

  test('the very bytes arrive once, though the answer to the send is lost', async () => {
    const user = await system.account({ pace: QUICK_LOOKS });
    const [friend] = await user.friends(1);
    const files = [await store(user, 'Résumé 2027.pdf'), await store(user, 'photo.JPG')];
    await user.fault({ operation: 'send_message', effect: { type: 'lose_answer' } });
    const body = { profileUrl: friend.memberId, message: 'Here', attachments: files.map(({ id }) => id) };
    const { action } = await user.post('/send', body);
    const { result } = await user.ended(action.id);
    expect(await user.world.writes()).toMatchObject([{ text: 'Here', files: files.map(({ sent }) => sent) }]);
    const { messages } = await user.get(`/conversations/${result.conversationId}/messages`);
    expect(messages[0].attachments.map(({ mediaType }) => mediaType)).toEqual([
      'application/pdf',
      'image/jpeg',
    ]);
    await user.delete(`/attachments/${files[0].id}`);
    expect((await user.get('/attachments')).attachments).toMatchObject([{ name: 'photo.JPG', size: 3000 }]);
  });

  test('a file goes to no other address, and a message never without its file', async () => {
    const [user, elsewhere] = [await system.account(), await startReceiver()];
    const [[friend], { id }] = [await user.friends(1), await store(user, 'plan.txt', Buffer.from('{}'))];
    const value = { urn: 'urn:li:digitalmediaAsset:1', singleUploadUrl: elsewhere.url };
    for (const [operation, effect, why] of [
      ['announce_upload', answering({ value }), /not on one of LinkedIn's hosts/],
      ['upload_file', answering({}, 307, { location: elsewhere.url }), /HTTP 307/],
      ['announce_upload', answering({}, 400), /HTTP 400/],
    ]) {
      await user.fault({ operation, effect });
      const { error } = await user.send('POST', '/send', {
        profileUrl: friend.memberId,
        message: 'Here',
        attachments: [id],
      });
      expect(error).toMatchObject({ code: 'linkedin_refused', message: expect.stringMatching(why) });
    }
    expect([elsewhere.requests, await user.requests('send_message')]).toEqual([[], []]);
  });

  test('what is too large, of an unknown kind or not the tenant’s own is refused at once', async () => {
    const user = await system.account();
    const [friend] = await user.friends(1);
    const megabytes = (count) => Buffer.alloc(count * 1024 * 1024);
    const upload = async (name, bytes) =>
      (await user.send('POST', `/attachments?name=${name}`, bytes)).status;
    for (const name of [
      'run.exe',
      'pdf',
      '..%2Fplan.pdf',
      'a%0D%0Ab.pdf',
      'a%E2%80%AEexe.pdf',
      'a.constructor',
    ])
      expect(await upload(name, 'Bytes'), name).toBe(400);
    expect(await upload('large.pdf', Buffer.concat([megabytes(20), Buffer.alloc(1)]))).toBe(413);
    const [largest, small] = [
      await store(user, 'largest.pdf', megabytes(20)),
      await store(user, 'small.txt', Buffer.from('Text')),
    ];
    const foreign = await store(await system.tenant(), 'theirs.pdf');
    const send = async (...files) =>
      (
        await user.send('POST', '/send', {
          profileUrl: friend.memberId,
          message: 'Here',
          attachments: files.map(({ id }) => id),
        })
      ).status;
    expect([await send(largest, small), await send(foreign), await send(small, small)]).toEqual([
      413, 404, 400,
    ]);
    await expect(user.outreach([friend], [{ ...message('Hi'), attachments: [foreign.id] }])).rejects.toThrow(
      /no such attachment/,
    );
    expect(await user.file(`/attachments/${small.id}/file`)).toBe('Text');
    expect(await send(largest)).toBe(200);
    expect(await user.world.writes()).toMatchObject([{ files: [largest.sent] }]);
    await user.delete(`/attachments/${largest.id}`);
  });

  test("a step's files are approved with its text, and kept while they are needed", async () => {
    const user = await system.account();
    const [[friend], old, fresh] = [
      await user.friends(1),
      await store(user, 'old.pdf'),
      await store(user, 'new.pdf'),
    ];
    const steps = ({ id }) => [{ ...message('Here'), attachments: [id] }];
    const campaign = await user.outreach([friend], steps(old), { approval: true });
    const first = await approvalOf(user);
    expect(first.attachments).toMatchObject([{ name: 'old.pdf' }]);
    await user.patch(campaign.path, { steps: steps(fresh) });
    const second = await approvalOf(user, ({ id }) => id !== first.id);
    expect((await user.send('DELETE', `/attachments/${fresh.id}`)).status).toBe(409);
    await system.sql("update attachments set created_at = '2020-01-01' where id = any($1)", [
      [old.id, fresh.id],
    ]);
    await user.patch('/tenant', { retentionDays: 30 });
    expect((await user.get('/attachments')).attachments).toMatchObject([{ name: 'new.pdf' }]);
    expect(await user.requests('announce_upload')).toEqual([]);
    await user.post(`/approvals/${second.id}`, { decision: 'approve' });
    await user.ended(campaign.id);
    expect(await user.world.writes()).toMatchObject([{ files: [fresh.sent] }]);
  });
});

test('after a restore, an InMail that went out meanwhile is not sent again, and its credit counts', async () => {
  const user = await system.account();
  const people = await strangersTo(user, false, false);
  await user.post('/writes/hold');
  const campaign = await user.outreach([people[0]], [INMAIL], { maxInMailCredits: 1, keepOpen: true });
  await campaign.lead(people[0], 'writes_held');
  await system.sql(BACK_UP);
  await user.post('/writes/release');
  await campaign.lead(people[0], 'completed');
  await system.withoutWorker(() => system.sql(RESTORE));
  await user.post('/writes/release');
  await campaign.lead(people[0], 'completed');
  await user.post(`${campaign.path}/leads`, `linkedin.com/in/${people[1].publicId}`);
  expect(await campaign.lead(people[1], 'skipped')).toMatchObject({ reason: 'needs_credit' });
  expect(await costs(user)).toEqual(['paid']);
});
