import { describe, expect, test } from 'vitest';
import { message, wait } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

/** The changes that some work adds, oldest first. */
async function changesBy(user, work) {
  const { length } = await user.all('/changes', 'changes');
  await work();
  return (await user.all('/changes', 'changes')).reverse().slice(length);
}

describe.concurrent('a change', () => {
  test('to an account says what was done and names it, also once it is deleted', async () => {
    const user = await system.account();
    const { name, timeZone } = (await user.get('/session')).account;
    const changes = await changesBy(user, async () => {
      await user.patch('/accounts/main', { paused: true, timeZone });
      await user.patch('/accounts/main', { paused: true });
      await user.patch('/accounts/main', { paused: false });
      await user.send('POST', '/session', { cookies: 'li_at=AQEDAnot-a-session-that-linkedin-knows' });
      await user.renew();
      await user.delete('/accounts/main');
    });
    expect(changes).toMatchObject([
      { operation: 'updateAccount', name, fields: ['paused'], choices: { paused: true } },
      { operation: 'updateAccount', name, fields: ['paused'], choices: { paused: false } },
      { operation: 'connectAccount', name },
      { operation: 'deleteAccount', name, about: null },
    ]);
  });

  test('to a webhook names it without its credentials', async () => {
    const user = await system.account();
    const events = ['message_received'];
    const { id } = await user.listen(events);
    const [{ url: name }] = (await user.get('/webhooks')).webhooks;
    const changes = await changesBy(user, async () => {
      await user.patch(`/webhooks/${id}`, { events, active: false });
      await user.delete(`/webhooks/${id}`);
    });
    expect(changes).toMatchObject([
      { name, fields: ['active'], choices: { active: false } },
      { name, operation: 'deleteWebhook' },
    ]);
  });

  test('lists only the fields that differ afterwards, whatever was edited', async () => {
    const user = await system.account();
    const [person] = await user.friends(1);
    const campaign = await user.outreach([person], [message('Hi'), wait('9d'), message('Again')]);
    const { steps } = (await user.get(campaign.path)).campaign.settings;
    const row = `/lists/${campaign.listId}/leads/${person.publicId}`;
    await user.patch(row, { company: 'Acme' });
    const changes = await changesBy(user, async () => {
      await user.patch(campaign.path, { name: 'Outreach', steps, senders: ['main'], cooldownDays: 7 });
      await user.patch(row, { company: 'Acme', title: 'Buyer' });
      await user.patch(`/people/${person.publicId}`, { addTags: ['Q3'], note: null });
      await user.patch(`/people/${person.publicId}`, { addTags: ['Q3'] });
    });
    expect(changes.map(({ fields }) => fields)).toEqual([['cooldownDays'], ['title'], ['addTags']]);
  });

  test('that decides an approval says how, and for which account', async () => {
    const user = await system.account();
    const agent = user.withKey((await user.post('/keys', { scope: 'write_with_approval' })).apiKey);
    const { action } = await agent.post('/post', { text: 'A post' });
    expect(
      await changesBy(user, () => user.post(`/approvals/${action.id}`, { decision: 'reject' })),
    ).toMatchObject([
      { choices: { decision: 'reject' }, account: (await user.get('/session')).account.name },
    ]);
  });
});
