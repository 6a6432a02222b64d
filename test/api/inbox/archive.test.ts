import { describe, expect, test } from 'vitest';
import { url } from '../../support/steps.js';
import { sharedSystem } from '../../support/system.js';

const system = sharedSystem();

const HEADER = 'CONVERSATION ID,SENDER PROFILE URL,RECIPIENT PROFILE URLS,DATE,CONTENT,FOLDER,ATTACHMENTS';
const minutesAgo = (minutes) => new Date(Date.now() - minutes * 60_000).toISOString();

/** A messages.csv in which the person `p-ID` writes to the owner in the conversation `2-ID`. */
function archiveOf(user, rows) {
  const lines = rows.map(({ id, date, text = 'Hello', folder = 'INBOX', file = '' }) =>
    [`2-${id}`, url({ publicId: `p-${id}` }), url(user), date, text, folder, file].join(),
  );
  return [HEADER, ...lines].join('\n');
}

const conversationOf = async (user, id) => (await user.get(`/conversations/2-${id}`)).conversation;

describe.concurrent('messages.csv', () => {
  test('that is sorted by date stores each conversation in one transaction', async () => {
    const user = await system.account();
    const rows = Array.from({ length: 30 }, (_, at) => ({ id: at % 3, date: minutesAgo(at), text: `${at}` }));
    expect(await user.post('/imports/messages', archiveOf(user, rows))).toMatchObject({ imported: 30 });
    const { id } = await conversationOf(user, 0);
    const writes = await system.sql('select distinct xmin::text from messages where conversation_id = $1', [
      id,
    ]);
    expect(writes).toHaveLength(1);
  });

  test("gives a conversation its newest message's folder, in either order", async () => {
    const user = await system.account();
    const thread = (id) => [
      { id, date: minutesAgo(9), folder: 'INBOX' },
      { id, date: minutesAgo(5), folder: 'Archived' },
    ];
    await user.post('/imports/messages', archiveOf(user, [...thread(1), ...thread(2).reverse()]));
    expect((await user.get('/conversations')).conversations).toMatchObject([
      { archived: true, unanswered: false },
      { archived: true, unanswered: false },
    ]);
  });

  test('with no folder leaves an archived conversation archived', async () => {
    const user = await system.account();
    const date = minutesAgo(5);
    for (const folder of ['ARCHIVE', ''])
      await user.post('/imports/messages', archiveOf(user, [{ id: 1, date, folder }]));
    expect((await conversationOf(user, 1)).archived).toBe(true);
  });

  test('does not take a bare time or year for a date', async () => {
    const user = await system.account();
    const rows = ['09:12', '2024', '00001'].map((date) => ({ id: 1, date }));
    const { skipped } = await user.post('/imports/messages', archiveOf(user, rows));
    expect(skipped.map(({ reason }) => reason)).toEqual(['bad_date', 'bad_date', 'bad_date']);
  });

  test('gives a message with no text a preview, whether or not it names the file', async () => {
    const user = await system.account();
    const rows = ['https://www.linkedin.com/dms/example', ''].map((file, id) => ({
      id,
      date: minutesAgo(5),
      text: '',
      file,
    }));
    await user.post('/imports/messages', archiveOf(user, rows));
    expect((await conversationOf(user, 0)).lastMessage.preview).toBe('Attached: file');
    expect((await conversationOf(user, 1)).lastMessage.preview).toBe('(no text)');
  });
});
