import { describe, test } from 'vitest';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

async function guardedStranger(user, place) {
  const person = (await user.strangers(place + 1))[place];
  await system.sandbox.updatePerson({ id: person.memberId, emailRequired: true });
  return person;
}

describe.concurrent('someone who can be invited only with their email address', () => {
  test('is skipped by a direct call, until a later read shows otherwise', async ({ expect }) => {
    const user = await system.account({ member: 1 });
    const [person] = await system.people(1, 1200);
    await system.sandbox.updatePerson({ id: person.memberId, emailRequired: true });
    const body = { profileUrl: person.publicId };
    expect(await user.send('POST', '/connect', body)).toMatchObject({
      error: { code: 'email_required' },
      data: { action: { status: 'skipped' } },
    });
    expect(await user.requests('invite')).toEqual([]);
    expect((await user.get(`/people/${person.memberId}`)).profile.emailRequired).toBe(true);

    await system.sandbox.updatePerson({ id: person.memberId, emailRequired: false });
    await system.sql(
      "update profiles set read_at = read_at - interval '2 days' where profile->>'memberId' = $1",
      [person.memberId],
    );
    expect((await user.post('/connect', body)).action.status).toBe('completed');
    expect(await user.requests('profile')).toHaveLength(2);
  });

  test('gets the same reason if LinkedIn rejects an invitation that needed no read', async ({ expect }) => {
    const user = await system.account({ member: 3 });
    const { memberId } = await guardedStranger(user, 4);
    expect((await user.send('POST', '/connect', { profileUrl: memberId })).error.code).toBe('email_required');
    expect([await user.requests('invite'), await user.requests('profile')]).toMatchObject([
      [{ status: 400 }],
      [{}],
    ]);
  });

  test('ends their lead with a reason of its own, unless they invited the account', async ({ expect }) => {
    const user = await system.account({ member: 2 });
    const [person, inviter] = [await guardedStranger(user, 0), await guardedStranger(user, 1)];
    await user.world.invite({ member: inviter.memberId });
    await user.get('/invitations');
    const campaign = await user.outreach([person, inviter], [{ type: 'invite' }]);
    expect(await campaign.lead(person, 'skipped')).toMatchObject({ reason: 'email_required' });
    await campaign.lead(inviter, 'completed');
    expect(await user.world.writes()).toMatchObject([{ kind: 'acceptance', to: inviter.memberId }]);
    expect(await user.requests('invite')).toEqual([]);
  });
});
