import { expect, test } from 'vitest';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

test("a deleted account's lists go with it, except those that hold someone else's work", async () => {
  const user = await system.account();
  const other = await system.account({ of: user, userId: 'other' });
  async function collect(account, fields) {
    const body = { search: { keywords: 'sales' }, maxResults: 2, ...fields };
    const { list, jobId } = await account.post('/lists/search', body);
    await account.ended(jobId);
    return list.id;
  }
  const [untouched, imported, corrected, filled, read] = await Promise.all(
    [1, 2, 3, 4, 5].map(() => collect(user)),
  );
  await other.post(`/lists/${imported}/leads`, 'https://www.linkedin.com/in/met-at-the-fair');
  const [{ publicId }] = (await other.get(`/lists/${corrected}/leads`)).leads;
  await other.patch(`/lists/${corrected}/leads/${publicId}`, { fields: { Topic: 'Sailing' } });
  await collect(other, { listId: filled });
  await other.patch('/accounts/other', { paused: true });
  await other.post('/profiles/batch', { listId: read });

  await user.delete('/accounts/main');
  const sizes = Object.fromEntries((await other.get('/lists')).lists.map(({ id, size }) => [id, size]));
  expect(sizes).toEqual({ [imported]: 3, [corrected]: 2, [filled]: 4, [read]: 2 });
  expect((await other.send('GET', `/lists/${untouched}`)).status).toBe(404);
});
