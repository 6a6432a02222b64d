import { describe, expect, test } from 'vitest';
import { message, url } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const WAIT_THEN_WRITE = [{ type: 'wait', duration: '1d' }, message('Hello')];
const previewOf = async (user, path) => (await user.get(`${path}/deletion`)).deletion;
const namesIn = (things) => things.map(({ kind, name }) => `${kind} ${name}`).sort();

describe.concurrent('the preview of a deletion', () => {
  test('of an account names what goes and what stays, changes nothing, and comes true', async () => {
    const main = await system.account();
    const other = await system.account({ of: main, userId: 'other' });
    const [friend, shared] = await main.friends(2);
    const [stranger] = await main.strangers(1);
    const crawl = (name) => main.crawl({ name, seeds: [stranger.publicId], maxProfiles: 1, maxDepth: 0 });
    const crawls = [await crawl('Untouched'), await crawl('Added to')];
    for (const { id } of crawls) await main.ended(id);
    await other.post(`/lists/${crawls[1].listId}/leads`, 'https://www.linkedin.com/in/met-at-the-fair');
    await main.post('/send', { profileUrl: friend.publicId, message: 'Sent' });
    await main.sync();
    await main.patch('/accounts/main', { paused: true });
    await main.post('/send', { profileUrl: friend.publicId, message: 'Still waiting' });
    await main.post('/dossiers', { company: 'quietwater-holdings', name: 'Quietwater' });
    await main.outreach([friend], WAIT_THEN_WRITE, { name: 'Alone', draft: true });
    await main.outreach([shared], WAIT_THEN_WRITE, { name: 'Both', senders: ['main', 'other'], draft: true });
    const hook = { url: `${system.url}/none`, events: ['job_failed'], generateSecret: true, userId: 'main' };
    await main.post('/webhooks', hook);
    const stored = async () => ({
      campaigns: (await other.get('/campaigns')).campaigns.map(({ name }) => name).sort(),
      lists: (await other.get('/lists')).lists.map(({ name }) => name).sort(),
      dossiers: (await other.get('/dossiers')).dossiers.map(({ status }) => status),
      people: (await other.get('/people')).people.length,
    });
    const before = await stored();

    const deletion = await previewOf(main, '/accounts/main');
    expect(namesIn(deletion.removes)).toEqual([
      'campaign Added to',
      'campaign Alone',
      'campaign Untouched',
      'dossier Quietwater',
      'list Untouched',
    ]);
    expect(namesIn(deletion.keeps)).toEqual(['campaign Both', 'list Added to']);
    expect(deletion).toMatchObject({
      counts: { conversations: 1, messages: 1, listRows: 1, webhooks: 1 },
      unsentActions: 1,
    });
    expect(await stored()).toEqual(before);

    await main.delete(`/accounts/main?confirmation=${deletion.confirmation}`);
    expect(await stored()).toEqual({
      campaigns: ['Both'],
      lists: before.lists.filter((name) => name !== 'Untouched'),
      dossiers: [],
      people: before.people - (deletion.counts.people ?? 0),
    });
  });

  test('confirms nothing that was made after it', async () => {
    const user = await system.account();
    const { confirmation } = await previewOf(user, '/accounts/main');
    const draft = await user.outreach(await user.friends(1), WAIT_THEN_WRITE, { draft: true });
    const { status } = await user.send('DELETE', `/accounts/main?confirmation=${confirmation}`);
    expect([status, (await user.get(draft.path)).campaign.status]).toEqual([409, 'draft']);
  });

  test('of a row, a person, a list and a draft tells of the leads and rows that it affects', async () => {
    const user = await system.account();
    const [first, second] = await user.friends(2);
    const campaign = await user.outreach([first, second], WAIT_THEN_WRITE, { name: 'Spring' });
    for (const person of [first, second]) await campaign.lead(person, 'delay');
    const list = `/lists/${campaign.listId}`;
    expect(await previewOf(user, `${list}/leads/${first.publicId}`)).toMatchObject({
      removes: [],
      counts: { listRows: 1 },
      stoppedLeads: 1,
    });
    const erasure = await previewOf(user, `/people/${second.publicId}`);
    expect(erasure.counts).toMatchObject({ people: 1, listRows: 1, campaignLeads: 1 });
    expect(namesIn(erasure.keeps)).toEqual(['campaign Spring', 'list Imported leads']);
    expect((await campaign.leads()).map(({ status }) => status)).toEqual(['active', 'active']);
    await user.post('/lists', url(second));
    expect((await user.get('/lists')).lists.map(({ size }) => size)).toEqual([1, 2]);

    expect((await user.send('GET', `${list}/deletion`)).error.message).toContain('"Spring" still uses');
    await user.post(`${campaign.path}/cancel`);
    expect(await previewOf(user, list)).toMatchObject({
      removes: [{ kind: 'list', id: campaign.listId }],
      keeps: [{ kind: 'campaign', name: 'Spring' }],
      counts: { listRows: 2 },
    });

    const draft = await user.crawl({ name: 'Later', seeds: [first.publicId], draft: true });
    const { removes } = await previewOf(user, `/campaigns/${draft.id}`);
    expect(namesIn(removes)).toEqual(['campaign Later', 'list Later']);
  });

  test('of old data counts it before the retention time is set', async () => {
    const user = await system.account();
    const [friend] = await user.friends(1);
    await user.world.message({ member: friend.memberId, text: 'Long ago' });
    await user.sync();
    const [{ id }] = (await user.get('/messages')).messages;
    await system.sql("update messages set sent_at = '2001-01-01' where id = $1", [id]);
    const { deletion } = await user.get('/tenant/deletion?retentionDays=30');
    expect(deletion.counts).toEqual({ messages: 1 });
    expect((await user.get('/messages')).messages).toHaveLength(1);
  });
});
