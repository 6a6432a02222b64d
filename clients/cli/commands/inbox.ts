import { Command, Option } from 'commander';
import { OUTCOMES } from '../../../core/people/remarks.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { type ListingOptions, listingCommand, pageOf, showListing } from '../listing.js';
import { localTime, show, table } from '../output.js';

type Outcome = (typeof OUTCOMES)[number] | 'none';

interface Filters {
  unread?: boolean;
  unanswered?: boolean;
  campaign?: string;
  tag?: string;
  outcome?: Outcome;
  search?: string;
}

const LONGEST_GLIMPSE = 60;

const outcomeOption = (): Option => new Option('--outcome <outcome>').choices([...OUTCOMES, 'none']);
const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function glimpse(text: string): string {
  const letters = [...text];
  return letters.length > LONGEST_GLIMPSE ? `${letters.slice(0, LONGEST_GLIMPSE).join('')}…` : text;
}

export const inboxCommand = new Command('inbox')
  .description('show conversations, and note what came of them')
  .addCommand(
    listingCommand('list')
      .description('show the latest conversations')
      .option('--unread')
      .option('--unanswered', 'those that wait for your answer')
      .option('--campaign <id>')
      .option('--tag <tag>')
      .addOption(outcomeOption())
      .option('--search <text>')
      .action(async (options: ListingOptions & Filters) => {
        const {
          unread,
          unanswered,
          campaign: campaignId,
          tag,
          outcome,
          search: q,
          account: userId,
        } = options;
        const page = await connect(options).call('GET /conversations', {
          query: {
            ...pageOf(options),
            ...{ campaignId, tag, outcome, q, userId },
            ...(unread && { unread: 'true' }),
            ...(unanswered && { unanswered: 'true' }),
          },
        });
        showListing(options, page, {
          head: ['ID', 'WITH', 'LAST', 'MESSAGE'],
          rows: page.conversations.map(({ id, title, participants, lastMessage }) => [
            id,
            title || participants.map(({ name }) => name).join(', '),
            lastMessage && localTime(lastMessage.sentAt),
            lastMessage && `${lastMessage.direction === 'in' ? '←' : '→'} ${glimpse(lastMessage.text ?? '')}`,
          ]),
          ifEmpty: 'No conversations.',
        });
      }),
    { isDefault: true },
  )
  .addCommand(
    listingCommand('show')
      .description("show a conversation's latest messages; `andante send` answers")
      .argument('<conversation>')
      .action(async (id: string, options: ListingOptions) => {
        const api = connect(options);
        const { conversation } = await api.call('GET /conversations/:id', { params: { id } });
        const page = await api.call('GET /conversations/:id/messages', {
          params: { id },
          query: { ...pageOf(options), order: 'desc' },
        });
        const names = new Map(conversation.participants.map(({ personId, name }) => [personId, name]));
        showListing(options, page, {
          head: ['WHEN', 'FROM', 'MESSAGE'],
          rows: page.messages
            .toReversed()
            .map(({ sentAt, direction, senderId, text }) => [
              localTime(sentAt),
              direction === 'out' ? 'You' : names.get(senderId ?? ''),
              text,
            ]),
          ifEmpty: 'No messages.',
        });
      }),
  )
  .addCommand(
    clientCommand('mark')
      .description('give a person tags, a note or an outcome')
      .argument('<person>', 'a profile address or id')
      .option('--tag <tag>', 'can be repeated', collect)
      .option('--untag <tag>', 'can be repeated', collect)
      .option('--note <text>')
      .addOption(outcomeOption())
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
  );
