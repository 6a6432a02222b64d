import { describe, expect, test } from 'vitest';
import { DAY } from '../../../core/time.js';
import { dumpDatabase } from '../../support/database.js';
import { eventually } from '../../support/eventually.js';
import { INVITE, message, texts, url, wait } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const outcomeOf = async (user, campaign) => {
  await user.ended(campaign.id);
  return (await campaign.leads()).map(({ status, reason }) => reason ?? status);
};
const codeOf = async (user, path, body) => (await user.send('POST', path, body)).error?.code;
const truthOf = ({ memberId }) => system.sandbox.person({ id: memberId });
const TWO = [message('First'), wait('1d'), message('Second')];
const NOW = { steps: [message('First'), wait('0s'), message('Second')] };

describe.concurrent('an erasure', () => {
  test.each(['publicId', 'salesNavId'])(
    'by %s finds the person whom the inbox knows by member id',
    async (id) => {
      const user = await system.account();
      const person = await truthOf((await user.friends(1))[0]);
      await user.world.message({ member: person.memberId, text: `A message for ${id}` });
      await user.sync();
      await user.delete(`/people/${encodeURIComponent(person[id])}`);
      expect((await user.get('/conversations')).conversations).toEqual([]);
      expect(await dumpDatabase(system.settings.DATABASE_URL)).not.toContain(`A message for ${id}`);
      expect(await codeOf(user, '/send', { profileUrl: person.memberId, message: 'Hi' })).toBe('erased');
    },
  );

  test('made while the account is signed out is completed when it is back, and closes their groups', async () => {
    const user = await system.account();
    const [person] = await user.friends(1);
    await user.world.message({ member: person.memberId, text: 'Hello' });
    const { threadId } = await user.world.message({ member: person.memberId, kind: 'group', text: 'All' });
    await user.sync();
    await user.signOut('revoked');
    await user.send('GET', '/profile/me');
    await user.delete(`/people/${encodeURIComponent(person.publicId)}`);
    await user.renew();
    await eventually(async () => (await user.get('/conversations')).conversations.length === 1);
    expect(await codeOf(user, '/send', { conversationId: threadId, message: 'Hi' })).toBe('do_not_contact');
    expect(await user.world.writes()).toEqual([]);
  });
});

describe.concurrent('a ban', () => {
  test('by address holds for a group, a post and an invitation of theirs', async () => {
    const user = await system.account();
    const people = await Promise.all((await user.strangers(12)).map(truthOf));
    const [banned, other] = people.filter(({ posts }) => posts.length > 0);
    const { threadId } = await user.world.message({ member: banned.memberId, kind: 'group', text: 'All' });
    await user.sync();
    await user.post('/do-not-contact', { people: [url(banned)] });
    const link = ({ publicId }, id) =>
      `https://www.linkedin.com/posts/${encodeURIComponent(publicId)}_news-activity-${id}-AbCd`;
    const { id: invitationId } = await user.world.invite({ member: banned.memberId });

    for (const [path, body] of [
      ['/like', { postUrl: `urn:li:activity:${banned.posts[0].id}` }],
      ['/like', { postUrl: link(banned, '7100000000000000001') }],
      ['/comment', { postUrl: link(other, banned.posts[0].id), text: 'Nice' }],
      ['/send', { conversationId: threadId, message: 'Hi' }],
      ['/invitations/accept', { invitationId }],
    ])
      expect(await codeOf(user, path, body), JSON.stringify(body)).toBe('do_not_contact');
    expect(await codeOf(user, '/like', { postUrl: 'urn:li:activity:7100000000000000001' })).toBe(
      'unknown_author',
    );
    expect(await user.world.writes()).toEqual([]);
    await user.post('/like', { postUrl: link(other, other.posts[0].id) });
    expect(await user.world.writes()).toHaveLength(1);
  });

  test('by Sales Navigator id holds under their address, also when it comes in a file', async () => {
    const user = await system.account();
    const [typed, filed, fine] = await Promise.all((await user.strangers(3)).map(truthOf));
    const { entries } = await user.post('/do-not-contact', { people: [typed.salesNavId] });
    expect(entries).toMatchObject([{ pending: false, person: { memberId: typed.memberId } }]);
    await user.post('/imports/do-not-contact', `https://www.linkedin.com/sales/lead/${filed.salesNavId}`);
    const campaign = await user.outreach([typed, filed, fine], [INVITE]);
    for (const person of [typed, filed])
      await eventually(async () =>
        (await campaign.leads()).some(
          (lead) => lead.publicId === person.publicId && lead.reason === 'do_not_contact',
        ),
      );
    await campaign.lead(fine, 'acceptance');
    expect(await user.world.writes()).toMatchObject([{ to: fine.memberId }]);
  });

  test.each(['https://www.linkedin.com/company/tarnwick-group/', 'tarnwick-group'])(
    'of %s holds for those who have joined since their profile was read',
    async (company) => {
      const user = await system.account();
      const start = company.includes('/') ? 1500 : 1600;
      const [person] = await system.people(1, start);
      await user.get(`/profile/${person.memberId}`);
      await system.sandbox.hire({ company: 'tarnwick-group', start, count: 10 });
      const { entries } = await user.post('/do-not-contact', { companies: [company] });
      expect(entries).toMatchObject([
        { company, resolvedTo: { name: 'Oxbow Analytics', slug: 'tarnwick-group' } },
      ]);
      expect(await outcomeOf(user, await user.outreach([person], [INVITE]))).toEqual(['do_not_contact']);
      expect(await user.world.writes()).toEqual([]);
    },
  );

  test('of a page that LinkedIn does not have is refused, and the others are kept', async () => {
    const user = await system.account();
    const { error } = await user.send('POST', '/do-not-contact', {
      companies: ['linkedin.com/company/no-such-page', 'Heronway'],
    });
    expect(error).toMatchObject({ statusCode: 400, message: expect.stringContaining('no-such-page') });
    expect((await user.get('/do-not-contact')).entries).toMatchObject([{ company: 'Heronway' }]);
  });
});

describe.concurrent('a stop or an earlier approach', () => {
  test('holds for the person under their other id', async () => {
    const user = await system.account({ pace: ['fast', { caps: { profilesPerDay: 0 } }] });
    const [person] = await user.strangers(1);
    const campaign = await user.outreach(`${url(person)}\n${person.memberId}`, [INVITE]);
    await campaign.lead(person, 'daily_cap');
    await user.post(`${campaign.path}/leads/${person.memberId}/stop`);
    await user.patch('/accounts/main', { pace: 'fast' });
    expect(await outcomeOf(user, campaign)).toEqual(['stopped_by_owner', 'stopped_by_owner']);
    expect(await user.world.writes()).toEqual([]);
  });

  test('that is only a pause holds under their other id too, and one lead goes on after it', async () => {
    const user = await system.account({ pace: ['fast', { caps: { profilesPerDay: 0 } }] });
    const [person] = await user.strangers(1);
    const campaign = await user.outreach(`${url(person)}\n${person.memberId}`, [{ type: 'follow' }]);
    await campaign.lead(person, 'daily_cap');
    await user.post(`${campaign.path}/leads/${person.memberId}/pause`);
    await user.patch('/accounts/main', { pace: 'fast' });
    await eventually(async () => (await campaign.leads()).some(({ endedAt }) => endedAt));
    expect(await user.world.writes()).toEqual([]);
    await user.post(`${campaign.path}/leads/${person.memberId}/resume`);
    expect((await user.ended(campaign.id)).result).toEqual({ completed: 1, skipped: 1 });
    expect(await user.world.writes()).toHaveLength(1);
  });

  test('counts only if it may have reached them', async () => {
    const user = await system.account();
    const [person] = await user.strangers(1);
    await user.fault({ operation: 'invite', effect: { type: 'status', status: 422 } });
    expect(await outcomeOf(user, await user.outreach([person], [INVITE]))).toEqual(['action_failed']);
    await (await user.outreach([person], [INVITE])).lead(person, 'acceptance');
  });

  test('counts if it was a direct send, and outlives its account', async () => {
    const user = await system.account();
    const other = await system.account({ of: user, userId: 'other' });
    const [[friend], [stranger]] = [await other.friends(1), await other.strangers(1)];
    await other.post('/send', { profileUrl: url(friend), message: 'By hand' });
    await other.post('/connect', { profileUrl: url(stranger) });
    await user.delete('/accounts/other');
    expect(await outcomeOf(user, await user.outreach([friend, stranger], [INVITE]))).toEqual([
      'recently_contacted',
      'recently_contacted',
    ]);
  });
});

describe.concurrent('a reply', () => {
  test('that is older than the retention time still counts, and is not kept', async () => {
    const user = await system.account();
    const [person] = await user.strangers(1);
    await user.patch('/tenant', { retentionDays: 30 });
    await user.world.message({
      member: person.memberId,
      kind: 'inmail',
      text: 'Please do not contact me',
      at: Date.now() - 60 * DAY,
    });
    await user.sync();
    expect(await outcomeOf(user, await user.outreach([person], [INVITE]))).toEqual(['has_replied']);
    expect((await user.get('/messages')).messages).toEqual([]);
  });

  test('that a campaign forgets starts no cooldown, whether it is stored or was deleted', async () => {
    const user = await system.account();
    const [deleted, stored] = await user.strangers(2);
    await user.patch('/tenant', { retentionDays: 50 });
    for (const [{ memberId: member }, days] of [
      [deleted, 60],
      [stored, 40],
    ])
      await user.world.message({ member, kind: 'inmail', text: 'Not now', at: Date.now() - days * DAY });
    await user.sync();
    const campaign = await user.outreach([deleted, stored], [{ type: 'follow' }], {
      forgetRepliesAfterDays: 30,
      cooldownDays: 90,
    });
    expect(await outcomeOf(user, campaign)).toEqual(['completed', 'completed']);
  });

  test('to another sender is found between polls, and one that is signed out blocks nothing', async () => {
    const user = await system.account();
    const other = await system.account({ of: user, userId: 'other' });
    const gone = await system.account({ of: user, userId: 'gone' });
    const [replies, silent] = await user.friends(2);
    for (const [sender, person] of [
      [other, replies],
      [gone, silent],
    ]) {
      await sender.world.connect({ member: person.memberId });
      await sender.get(`/profile/${person.memberId}`);
    }
    const campaign = await user.outreach([replies, silent], TWO);
    for (const person of [replies, silent]) await campaign.lead(person, 'delay');
    await other.world.message({ member: replies.memberId, text: 'Tell your colleague no' });
    await gone.signOut('revoked');
    await user.patch(campaign.path, NOW);
    expect(await outcomeOf(user, campaign)).toEqual(['replied', 'completed']);
    expect(await texts(user)).toEqual(['First', 'First', 'Second']);
    expect([(await gone.get('/session')).sessionValid, (await user.get('/session')).sessionValid]).toEqual([
      false,
      true,
    ]);
  });

  test('is not what a lead writes in a group, which only holds the lead', async () => {
    const user = await system.account();
    const [person] = await user.friends(1);
    const campaign = await user.outreach([person], TWO);
    await campaign.lead(person, 'delay');
    await user.world.message({ member: person.memberId, kind: 'group', text: 'Hello, all' });
    await user.sync();
    await user.patch(campaign.path, NOW);
    expect(await campaign.lead(person, 'held')).toMatchObject({ reason: 'wrote_in_group' });
    await user.post(`${campaign.path}/leads/${person.memberId}/resume`);
    expect(await outcomeOf(user, campaign)).toEqual(['completed']);
    expect((await user.get(`${campaign.path}/funnel`)).funnel.total.replied).toBe(0);
  });

  test('is not an away message, which holds the lead until its date or for the owner', async () => {
    const user = await system.account();
    const [dated, undated] = await user.friends(2);
    const campaign = await user.outreach([dated, undated], TWO);
    for (const person of [dated, undated]) await campaign.lead(person, 'delay');
    const day = new Date(Date.now() + 10 * DAY).toISOString().slice(0, 10);
    await user.world.message({ member: dated.memberId, text: `I am out of the office until ${day}.` });
    await user.world.message({ member: undated.memberId, text: 'Gone fishing', automatic: true });
    await user.patch(campaign.path, NOW);

    const { waiting } = await campaign.lead(dated, 'away');
    expect(Date.parse(waiting.until)).toBe(Date.parse(day) + DAY);
    expect(await campaign.lead(undated, 'away')).toMatchObject({
      status: 'held',
      reason: 'away',
      waiting: { until: null },
    });
    expect([await texts(user), await user.events('lead_replied')]).toEqual([['First', 'First'], []]);
    expect((await user.get(`${campaign.path}/funnel`)).funnel.total.replied).toBe(0);
    await user.post(`${campaign.path}/leads/${undated.memberId}/retry`);
    await campaign.lead(undated, 'completed');
    await user.world.message({ member: dated.memberId, text: 'Back early. No thanks.' });
    await user.sync();
    await campaign.lead(dated, 'replied');
  });

  test('may be what a reaction means, so the follow-up waits until the owner has looked', async () => {
    const user = await system.account();
    const [person] = await user.friends(1);
    const campaign = await user.outreach([person], TWO);
    await campaign.lead(person, 'delay');
    const [{ id: threadId, messages }] = await user.world.threads();
    await user.world.editMessage({ threadId, id: messages[0].id, reaction: '👎' });
    await user.patch(campaign.path, NOW);
    expect(await campaign.lead(person, 'held')).toMatchObject({ reason: 'reacted' });
    expect(await texts(user)).toEqual(['First']);
    await user.post(`${campaign.path}/leads/${person.memberId}/retry`);
    expect(await outcomeOf(user, campaign)).toEqual(['completed']);
  });
});
