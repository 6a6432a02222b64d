import { expect, test } from 'vitest';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

test('a sync finds an edit that lies more than 100 conversations behind a full list of changes', async () => {
  const user = await system.account();
  const [first, ...others] = await user.strangers(126);
  const offer = await user.world.message({ member: first.memberId, text: '90k', at: Date.now() - 60_000 });
  await user.world.message({ member: first.memberId, text: 'Well?', at: Date.now() - 50_000 });
  const write = async (people) => {
    for (const { memberId: member } of people) await user.world.message({ member, text: 'Hello' });
  };
  await write(others.slice(20));
  await user.sync();
  const path = `/conversations/${encodeURIComponent(offer.threadId)}`;
  const texts = async () => (await user.get(`${path}/messages`)).messages.map(({ text }) => text);

  await user.world.editMessage({ ...offer, text: '120k', format: 'EDITED' });
  await write(others.slice(0, 20));
  await user.sync();
  expect(await texts()).toEqual(['120k', 'Well?']);

  // A full sync also corrects what no list of changes shows.
  const { id } = (await user.get(path)).conversation;
  await system.sql("update messages set text = 'Stale' where conversation_id = $1", [id]);
  await system.sql('update conversations set archived = true where id = $1', [id]);
  await user.sync({ full: true });
  expect(await texts()).toEqual(['120k', 'Well?']);
  expect((await user.get(path)).conversation.archived).toBe(false);
});
