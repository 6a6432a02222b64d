import { describe, expect, test } from 'vitest';
import { url } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const textsOf = async (user, threadId) =>
  (await user.all(`/conversations/${encodeURIComponent(threadId)}/messages`, 'messages')).map(
    ({ text }) => text,
  );

describe.concurrent('the stored inbox agrees with LinkedIn', () => {
  test('an archived thread from the data archive does not wait for an answer', async () => {
    const user = await system.account();
    const people = await user.strangers(3);
    const time = new Date().toISOString().replace(/T(.{8}).*/, ' $1 UTC');
    const archive = (folders) =>
      [
        'CONVERSATION ID,FROM,SENDER PROFILE URL,TO,RECIPIENT PROFILE URLS,DATE,CONTENT,FOLDER',
        ...folders.map(
          (folder, n) => `2-t${n},A B,${url(people[n])},C D,${url(user)},${time},Hello,${folder}`,
        ),
      ].join('\n');
    const waiting = async () =>
      (await user.get('/conversations?unanswered=true')).conversations.map(({ threadId }) => threadId);

    await user.post('/imports/messages', archive(['INBOX', 'ARCHIVE', 'SPAM']));
    expect(await waiting()).toEqual(['2-t0']);
    expect((await user.get('/conversations/2-t1')).conversation.archived).toBe(true);

    await user.post('/imports/messages', archive(['ARCHIVE', 'INBOX', 'SPAM']));
    expect(await waiting()).toEqual(['2-t1']);
  });

  test('a message that is only a file is named by that file', async () => {
    const user = await system.account();
    const [{ memberId: member }] = await user.friends(1);
    await user.sync();
    await user.world.message({ member, text: '', file: 'Offer.pdf' });
    await user.sync();
    expect(await user.events('message_received')).toMatchObject([{ lastMessage: 'Attached: Offer.pdf' }]);
    expect((await user.get('/conversations')).conversations).toMatchObject([
      { lastMessage: { text: '', preview: 'Attached: Offer.pdf' } },
    ]);
    expect(await user.file('/exports/conversations')).toContain('Offer.pdf');
    expect((await user.get('/messages?q=offer.pdf')).messages).toHaveLength(1);
  });

  test('an edit and a recall are found behind twenty newer conversations', async () => {
    const user = await system.account();
    const [first, ...others] = await user.strangers(21);
    const offer = await user.world.message({ member: first.memberId, text: '90k' });
    const slip = await user.world.message({ member: first.memberId, text: 'Wrong chat' });
    await user.sync();
    await user.world.editMessage({ ...offer, text: '120k', format: 'EDITED' });
    await user.world.editMessage({ ...slip, format: 'RECALLED' });
    for (const { memberId: member } of others) await user.world.message({ member, text: 'Hello' });
    await user.sync();
    expect(await textsOf(user, offer.threadId)).toEqual(['120k', '']);
  });

  test('an edit is found behind twenty newer messages of its own conversation', async () => {
    const user = await system.account();
    const [{ memberId: member }] = await user.friends(1);
    const offer = await user.world.message({ member, text: '90k' });
    for (let n = 0; n < 22; n++) await user.world.message({ member, text: `Before ${n}` });
    await user.sync();
    await user.world.editMessage({ ...offer, text: '120k', format: 'EDITED' });
    for (let n = 0; n < 20; n++) await user.world.message({ member, text: `After ${n}` });
    await user.sync();
    expect((await textsOf(user, offer.threadId))[0]).toBe('120k');
  });

  test('a full sync reads every thread again, and an ordinary one does not', async () => {
    const user = await system.account();
    const [{ memberId: member }] = await user.friends(1);
    const { threadId } = await user.world.message({
      member,
      text: '120k',
      at: Date.now() - 400 * 86_400_000,
    });
    await user.world.message({ member, text: 'Still there?' });
    await user.sync();
    const { conversation } = await user.get(`/conversations/${encodeURIComponent(threadId)}`);
    await system.sql("update messages set text = '90k' where conversation_id = $1 and text = '120k'", [
      conversation.id,
    ]);
    await user.sync();
    expect(await textsOf(user, threadId)).toEqual(['90k', 'Still there?']);
    await user.sync({ full: true });
    expect(await textsOf(user, threadId)).toEqual(['120k', 'Still there?']);
  });
});
