import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { dumpDatabase } from '../../support/database.js';
import { eventually } from '../../support/eventually.js';
import { startReceiver } from '../../support/servers.js';
import { sharedSystem, WEBHOOK_SECRET } from '../../support/system.js';

const system = sharedSystem();
const records = (csv) => parse(csv, { columns: true, bom: true });

test('tags, a note and an outcome are set, filtered by, exported and announced as text', async () => {
  const user = await system.account();
  const [first, second] = await user.friends(2);
  const campaign = await user.outreach([first, second], [{ type: 'message', text: 'Hello' }]);
  await user.ended(campaign.id);
  const slack = await startReceiver();
  await user.post('/webhooks', {
    url: slack.url,
    format: 'slack',
    secret: WEBHOOK_SECRET,
    events: ['person_updated'],
  });
  const agent = user.withKey((await user.post('/keys', { scope: 'write_with_approval' })).apiKey);
  const path = `/people/${first.publicId}`;

  const given = { tags: ['=Q3', '<!here>', 'ВИП'], note: '@cmd <!channel>\nTwo', outcome: 'interested' };
  const { person } = await agent.patch(path, { ...given, tags: [...given.tags, ' вип '] });
  expect(person).toMatchObject({ ...given, outcomeAt: expect.any(String) });
  expect((await user.patch(path, { outcome: 'interested' })).person).toEqual(person);
  expect(await user.events('person_updated')).toMatchObject([
    { ...given, changed: ['tags', 'note', 'outcome'], person: { personId: person.id } },
  ]);
  const delivery = JSON.stringify(await eventually(() => slack.requests[0]));
  expect(delivery).toMatch(/Outcome: interested · Tags: =Q3, &lt;!here&gt;, ВИП/);
  expect(delivery).not.toContain('<!');

  await Promise.all(
    ['вип', 'a', 'b', 'c'].map((tag) => user.patch(`/people/${second.memberId}`, { addTags: [tag] })),
  );
  await user.patch(`/people/${second.memberId}`, { removeTags: ['B', 'c'] });
  expect((await user.get(`/people/${second.publicId}`)).person.tags.sort()).toEqual(['a', 'ВИП']);
  expect((await user.get('/tags')).tags[0]).toEqual({ name: 'ВИП', people: 2 });
  for (const [query, people] of [
    ['tag=вип', [first, second]],
    ['tag=A', [second]],
    ['tag=unused', []],
    ['outcome=interested', [first]],
    ['tag=вип&outcome=none', [second]],
  ]) {
    const { conversations } = await user.get(`/conversations?${query}`);
    const found = [
      (await user.get(`/people?${query}`)).people,
      conversations.flatMap(({ participants }) => participants),
      records(await user.file(`/exports/people?${query}`)),
    ];
    const idsOf = (some) => some.map(({ memberId }) => memberId).sort();
    for (const some of found) expect(idsOf(some), query).toEqual(idsOf(people));
  }

  const cells = { tags: "'=Q3, <!here>, ВИП", note: "'@cmd <!channel>\nTwo", outcome: 'interested' };
  for (const what of ['people', `campaigns/${campaign.id}`, 'conversations'])
    expect(records(await user.file(`/exports/${what}`)), what).toContainEqual(expect.objectContaining(cells));
  const file = await user.file(`/exports/lists/${campaign.listId}`);
  expect(records(file)[0]).toMatchObject({ personTags: cells.tags, personNote: cells.note });
  expect((await user.post('/lists', file)).list).toMatchObject({ size: 2, fields: [] });

  const fifty = Array.from({ length: 50 }, (_, at) => `t${at}`);
  for (const body of [{ tags: ['a,b'] }, { tags: [' '] }, { addTags: fifty }, { outcome: 'maybe' }])
    expect((await user.send('PATCH', path, body)).status, JSON.stringify(body)).toBe(400);
  expect((await user.send('PATCH', '/people/nobody-stored', { note: 'A' })).status).toBe(404);
  expect((await user.patch(path, { tags: [], note: ' ', outcome: null })).person).toMatchObject({
    tags: [],
    note: null,
    outcome: null,
    outcomeAt: null,
  });
});

test('they survive a merge, a purge and a deleted account, and go with an erasure', async () => {
  const user = await system.account();
  const [one, other, plain] = await user.strangers(3);
  const ids = [one.publicId, one.memberId, other.publicId, plain.publicId];
  const { list } = await user.post('/lists', ids.map((id) => `linkedin.com/in/${id}`).join('\n'));
  const name = `${one.firstName} ${one.lastName}`;
  await user.patch(`/people/${one.publicId}`, {
    tags: ['zztag', 'both'],
    note: 'zzfirst',
    outcome: 'interested',
  });
  const later = { tags: ['both', 'more'], note: 'zzsecond', outcome: 'meeting' };
  const { outcomeAt } = (await user.patch(`/people/${one.memberId}`, later)).person;
  await user.patch(`/people/${other.publicId}`, { tags: [`via ${name}`], note: `Knows ${name} well` });
  await user.get(`/profile/${one.publicId}`);

  await user.delete(`/lists/${list.id}`);
  await system.sql("update people set created_at = '2001-01-01' where public_id = any($1)", [ids]);
  await user.patch('/tenant', { retentionDays: 30 });
  expect((await user.send('GET', `/people/${plain.publicId}`)).status).toBe(404);
  await user.delete('/accounts/main');
  expect((await user.get('/people')).people).toMatchObject([
    {
      lastName: one.lastName,
      tags: ['zztag', 'both', 'more'],
      note: 'zzfirst\n\nzzsecond',
      outcome: 'meeting',
      outcomeAt,
    },
    { publicId: other.publicId },
  ]);

  await user.delete(`/people/${one.publicId}`);
  expect((await user.get('/people')).people).toMatchObject([
    { tags: ['via [erased]'], note: 'Knows [erased] well' },
  ]);
  expect(await dumpDatabase(system.settings.DATABASE_URL)).not.toMatch(/zztag|zzfirst|zzsecond/);
});

test('a reply waits until it is answered or dismissed, and a saved reply is filled in whole or not at all', async () => {
  const user = await system.account();
  const [lead, misnamed, other] = await user.friends(3);
  const file = `URL,First name,Last name,Topic
    linkedin.com/in/${lead.publicId},${lead.firstName.toUpperCase()},${lead.lastName},kites`;
  await user.post('/lists', `URL,Name,Topic\nlinkedin.com/in/${misnamed.publicId},Tobiah Wrenfield,boats`);
  const campaign = await user.outreach(file, [
    { type: 'message', text: 'Hello' },
    { type: 'wait', duration: '9d' },
    { type: 'message', text: 'Again' },
  ]);
  await campaign.lead(lead, 'delay');
  for (const { memberId } of [lead, misnamed])
    await user.world.message({ member: memberId, text: 'Tell me more' });
  await user.world.message({ member: other.memberId, text: 'Automatic reply: I am out of the office.' });
  await user.sync();
  await campaign.lead(lead, 'replied');
  const listed = async (query) => (await user.get(`/conversations?${query}`)).conversations;
  const [[first], [second]] = [
    await listed(`campaignId=${campaign.id}`),
    await listed(`person=${misnamed.memberId}`),
  ];
  const waiting = async () => (await listed('unanswered=true')).map(({ id }) => id).sort();
  expect(await waiting()).toEqual([first.id, second.id].sort());
  expect(await listed('unanswered=false')).toMatchObject([{ lastMessage: { automatic: true } }]);
  expect((await user.get('/attention')).items).toMatchObject([{ kind: 'unanswered', count: 2 }]);
  expect((await user.get(`/people/${lead.memberId}/leads`)).leads).toMatchObject([
    { status: 'replied', sender: 'main', campaign: { id: campaign.id }, step: { of: 3 } },
  ]);

  for (const text of ['Hi {first_name}', 'Hi [Name]', 'On {{hobby}}'])
    expect((await user.send('POST', '/saved-replies', { name: 'Bad', text })).status, text).toBe(400);
  const { savedReply } = await user.post('/saved-replies', {
    name: 'Call',
    text: '{{firstName}}, on {{topic}}?',
  });
  const fill = ({ id }) => user.send('GET', `/conversations/${id}/saved-replies/${savedReply.id}`);
  const { text } = (await fill(first)).data;
  expect(text).toBe(`${lead.firstName}, on kites?`);
  expect((await fill(second)).error.message).toContain('has no topic');
  await user.patch(`/saved-replies/${savedReply.id}`, {
    text: '{{firstName}}, on {{topic | default: "that"}}?',
  });
  expect((await fill(second)).data.text).toBe(`${misnamed.firstName}, on that?`);
  await user.post('/send', { conversationId: first.id, message: text });
  expect(await waiting()).toEqual([second.id]);

  const dismiss = async (body) =>
    (await user.patch(`/conversations/${second.id}`, body)).conversation.unanswered;
  expect([await dismiss({ dismissed: true }), await dismiss({ dismissed: false })]).toEqual([false, true]);
  await dismiss({ dismissed: true });
  expect((await user.get('/attention')).total).toBe(0);
  await user.world.message({ member: misnamed.memberId, text: 'One more thing' });
  await user.sync();
  expect(await waiting()).toEqual([second.id]);
  expect(await dismiss({ dismissed: true, messageId: second.lastMessage.id })).toBe(true);

  await user.patch(`/saved-replies/${savedReply.id}`, { text: `Ask ${other.firstName} ${other.lastName}` });
  await user.delete(`/people/${other.memberId}`);
  expect((await fill(first)).error.message).toContain('erased');
  await user.delete(`/saved-replies/${savedReply.id}`);
  expect((await user.get('/saved-replies')).savedReplies).toEqual([]);
});
