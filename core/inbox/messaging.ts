import { z } from 'zod';
import type { PersonCard } from '../people/person.js';
import { foldText } from '../text.js';
import { isRedactionOf } from '../wording/erased-mark.js';

export type KnownCard = PersonCard & { memberId: string };

export const attachmentSchema = z.object({
  kind: z.string().describe("LinkedIn's name for the kind, such as file, vectorImage, audio or hostUrnData."),
  name: z.string().nullable(),
  mediaType: z.string().nullable(),
  reference: z
    .string()
    .nullable()
    .describe('A URL, which expires, or a URN. Andante does not download the file.'),
});
export type Attachment = z.infer<typeof attachmentSchema>;

export const reactionSchema = z.object({
  emoji: z.string(),
  count: z.number(),
  byOwner: z.boolean().optional().describe("Whether the account's owner gave this reaction."),
});
export type Reaction = z.infer<typeof reactionSchema>;

export const MESSAGE_FORMS = ['plain', 'edited', 'recalled', 'system'] as const;
export type MessageForm = (typeof MESSAGE_FORMS)[number];

export type Direction = 'in' | 'out';

/** A message as LinkedIn shows it. */
export interface Message {
  id: string;
  direction: Direction;
  /** Null for a company. */
  senderId: string | null;
  sentAt: number;
  text: string;
  subject: string | null;
  form: MessageForm;
  sponsored: boolean;
  /** Marked by LinkedIn as an away message. */
  automatic: boolean;
  originToken: string | null;
  attachments: Attachment[];
  reactions: Reaction[];
}

/** A conversation as LinkedIn lists it. */
export interface Thread {
  threadId: string;
  /** A group's title, or a company's name. */
  title: string | null;
  /** Without the owner. */
  participants: KnownCard[];
  group: boolean;
  inmail: boolean;
  sponsored: boolean;
  archived: boolean;
  canReply: boolean;
  unreadCount: number;
  lastActivityAt: number;
  lastMessage: Message | null;
}

export const CATEGORIES = ['PRIMARY_INBOX', 'SECONDARY_INBOX', 'ARCHIVE'] as const;
export type Category = (typeof CATEGORIES)[number];

/** LinkedIn gives this many conversations or messages at a time. */
export const MESSAGING_PAGE = 20;

/** Its page sizes are not documented, so only a page well short of the usual is taken as the last. */
export function mayHaveMore(given: number, asked = MESSAGING_PAGE): boolean {
  return given >= Math.min(asked, MESSAGING_PAGE / 2);
}

/** LinkedIn lists the changes since a token by their last activity, and gives no next page. So a full list may hide older edits. */
export function mayHideChanges(given: number): boolean {
  return given >= MESSAGING_PAGE;
}

/** Equal as LinkedIn would show them, apart from what an erasure has taken out of one. */
export function isSameText(first: string, second: string): boolean {
  const plain = (text: string): string => text.normalize('NFC').replace(/\s+/g, ' ').trim();
  const one = plain(first);
  const other = plain(second);
  return one === other || isRedactionOf(one, other) || isRedactionOf(other, one);
}

export function searchTextOf({
  subject,
  text,
  attachments = [],
}: Partial<Pick<Message, 'subject' | 'text' | 'attachments'>>): string {
  return foldText([subject, text, ...attachments.flatMap(({ name }) => name ?? [])].join(' '));
}

export function reactionsKey({ reactions }: Pick<Message, 'reactions'>): string {
  return reactions.map(({ emoji, count }) => `${emoji}${count}`).join();
}

const NAMES_OF_KINDS = new Map([
  ['vectorImage', 'image'],
  ['audio', 'voice message'],
  ['externalMedia', 'GIF'],
  ['hostUrnData', 'LinkedIn content'],
  ['videoMeeting', 'video meeting'],
  ['repliedMessageContent', 'quoted message'],
  ['forwardedMessageContent', 'forwarded message'],
  ['unavailableContent', 'unavailable content'],
]);

/** LinkedIn names only documents, so any other attachment is called by its kind. */
export function attachmentName({ name, kind }: Pick<Attachment, 'name' | 'kind'>): string {
  return name || (NAMES_OF_KINDS.get(kind) ?? kind);
}

export function attachmentNames({ attachments }: Pick<Message, 'attachments'>): string[] {
  return attachments.map(attachmentName);
}

/** Its text, or the names of its files if it has no text. */
export function previewOf(message: Pick<Message, 'text' | 'attachments'>): string {
  const isOnlyFiles = message.text.trim() === '' && message.attachments.length > 0;
  return isOnlyFiles ? `Attached: ${attachmentNames(message).join(', ')}` : message.text;
}

/** The preview for a row of the inbox, which is never empty. Older archives do not say that a message was a file. */
export function listedPreviewOf(message: Pick<Message, 'text' | 'attachments' | 'form'>): string {
  if (message.form === 'recalled') return '(recalled)';
  return previewOf(message) || '(no text)';
}

export interface Invitation {
  id: string;
  person: KnownCard;
  /** Null where LinkedIn gives only words, such as "2 weeks ago". */
  sentAt: number | null;
  note: string | null;
  sharedSecret: string | null;
}

export const INVITATION_STATES = ['pending', 'accepted', 'withdrawn', 'ignored', 'closed'] as const;
export type InvitationState = (typeof INVITATION_STATES)[number];

export interface Notification {
  id: string;
  type: string;
  publishedAt: number;
  /** Null for a card that is not about the owner's post or comment. */
  event: 'post_liked' | 'post_commented' | 'comment_replied' | null;
  postUrn: string | null;
  text: string | null;
  actor: PersonCard | null;
  likes: number | null;
  comments: number | null;
}
