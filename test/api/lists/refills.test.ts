import { describe, expect, test } from 'vitest';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();
const GREETING = [{ type: 'invite' }, { type: 'message', text: 'Welcome' }];

const idsOf = (people) => people.map(({ memberId }) => memberId).sort();
const leadsOf = (user, listId) => user.all(`/lists/${listId}/leads`, 'leads');
const writesOf = async (user) => (await user.world.writes()).map(({ kind, to }) => [kind, to]);

async function collect(user, path, body) {
  const { jobId, list } = await user.post(path, body);
  return { ...(await user.ended(jobId)), listId: list.id, leads: await leadsOf(user, list.id) };
}

describe('someone whom the user removed', () => {
  test('is not added again by a source, until the user has added them', async () => {
    const user = await system.account();
    const body = { search: { keywords: 'engineer' }, maxResults: 3 };
    const { listId, leads } = await collect(user, '/lists/search', body);
    await user.delete(`/lists/${listId}/leads/${leads[0].personId}`);
    const again = await collect(user, '/lists/search', { ...body, listId });
    expect(idsOf(again.leads)).not.toContain(leads[0].memberId);
    expect(again.result).toMatchObject({ added: 3 });
    expect(again.result.leftOut).toContainEqual(expect.objectContaining({ reason: 'removed', count: 1 }));
    expect((await user.post(`/lists/${listId}/leads`, leads[0].profileUrl)).imported).toBe(1);
  });
});

describe('those who have invited the account', () => {
  test('are greeted although their note shows as a message, and a real reply still stops the sequence', async () => {
    const user = await system.account();
    const [person] = await user.strangers(1);
    await user.world.invite({ member: person.memberId, note: 'Hello there' });
    const later = [
      { type: 'wait', duration: '1d' },
      { type: 'message', text: 'Again' },
    ];
    const campaign = await user.outreach([person], [...GREETING, ...later]);
    await expect
      .poll(async () => (await campaign.leads()).map(({ status, waiting }) => waiting?.reason ?? status), {
        timeout: 20_000,
      })
      .toEqual(['delay']);
    await user.sync();
    expect(await writesOf(user)).toEqual([
      ['acceptance', person.memberId],
      ['message', person.memberId],
    ]);
    expect(await user.events('lead_replied')).toEqual([]);

    await user.world.message({ member: person.memberId, text: 'Hello there' });
    await user.sync();
    await campaign.lead(person, 'replied');
  });
});
