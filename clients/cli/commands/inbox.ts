import { Option } from 'commander';
import { listedPreviewOf } from '../../../core/inbox/messaging.js';
import { OUTCOMES } from '../../../core/people/remarks.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { listing, localTime, moreAfter, show, table } from '../output.js';
import { commandGroup, routeCommand } from '../route-command.js';

type Outcome = (typeof OUTCOMES)[number] | 'none';

const LONGEST_GLIMPSE = 60;

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function glimpse(text: string): string {
  const letters = [...text];
  return letters.length > LONGEST_GLIMPSE ? `${letters.slice(0, LONGEST_GLIMPSE).join('')}…` : text;
}

export const inboxCommand = commandGroup('inbox', 'show conversations, and record their outcomes', [
  routeCommand('list', 'GET /conversations', {
    print: ({ conversations }) =>
      listing(
        ['ID', 'WITH', 'LAST', 'MESSAGE'],
        conversations.map(({ id, title, participants, lastMessage }) => [
          id,
          title || participants.map(({ name }) => name).join(', '),
          lastMessage && localTime(lastMessage.sentAt),
          lastMessage && `${lastMessage.direction === 'in' ? '←' : '→'} ${glimpse(lastMessage.preview)}`,
        ]),
        'No conversations.',
      ),
  }),
  clientCommand('show')
    .description("show a conversation's latest messages; reply with `andante send`")
    .argument('<conversation>')
    .option('--limit <rows>', 'how many messages to show', '50')
    .option('--cursor <cursor>', 'continue from an earlier page')
    .action(async (id: string, options: ConnectionOptions & { limit: string; cursor?: string }) => {
      const api = connect(options);
      const { conversation } = await api.call('GET /conversations/:id', { params: { id } });
      const page = await api.call('GET /conversations/:id/messages', {
        params: { id },
        query: { limit: options.limit, cursor: options.cursor, order: 'desc' },
      });
      const names = new Map(conversation.participants.map(({ personId, name }) => [personId, name]));
      const rows = page.messages
        .toReversed()
        .map(({ sentAt, direction, senderId, ...content }) => [
          localTime(sentAt),
          direction === 'out' ? 'You' : names.get(senderId ?? ''),
          listedPreviewOf(content),
        ]);
      show(options, page, () => listing(['WHEN', 'FROM', 'MESSAGE'], rows, 'No messages.') + moreAfter(page));
    }),
  routeCommand('changes', 'GET /messages/changes', {
    print: ({ messages, nextCursor, pollCursor }) =>
      listing(
        ['ID', 'CONVERSATION', 'STATE', 'MESSAGE'],
        messages.map((message) => [
          message.id,
          message.conversationId,
          ...(message.deleted ? ['deleted'] : [message.form, glimpse(listedPreviewOf(message))]),
        ]),
        'No changes.',
      ) + (nextCursor ? '' : `\nFor later changes, add --cursor ${pollCursor}`),
  }),
  routeCommand('snooze <conversation> <snoozed-until>', 'PATCH /conversations/:id', {
    description: 'snooze a conversation until a time, or until the person writes',
    only: [],
    print: ({ conversation: { snoozedUntil } }) => `Snoozed until ${localTime(snoozedUntil ?? '')}.`,
  }),
  routeCommand('unsnooze <conversation>', 'PATCH /conversations/:id', {
    description: 'end a snooze now',
    fixed: { snoozedUntil: null },
    only: [],
    print: () => 'It is no longer snoozed.',
  }),
  clientCommand('mark')
    .description('give a person tags, a note or an outcome')
    .argument('<person>', 'a profile URL or id')
    .option('--tag <tag>', 'add a tag; can be repeated', collect)
    .option('--untag <tag>', 'remove a tag; can be repeated', collect)
    .option('--note <text>', 'replace the note')
    .addOption(new Option('--outcome <outcome>', 'set the outcome').choices([...OUTCOMES, 'none']))
    .action(
      async (
        id: string,
        options: ConnectionOptions & { tag?: string[]; untag?: string[]; note?: string; outcome?: Outcome },
      ) => {
        const { tag: addTags, untag: removeTags, note, outcome } = options;
        const body = { addTags, removeTags, note, outcome: outcome === 'none' ? null : outcome };
        show(
          options,
          await connect(options).call('PATCH /people/:id', { params: { id }, body }),
          ({ person }) =>
            table([
              ['Tags', person.tags.join(', ')],
              ['Note', person.note],
              ['Outcome', person.outcome],
            ]),
        );
      },
    ),
]);
