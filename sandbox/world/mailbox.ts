import { createHash } from 'node:crypto';

export interface SentFile {
  name: string;
  size: number;
  mediaType: string;
  sha256: string;
}

export interface Message {
  id: string;
  from: number;
  at: number;
  text: string;
  originToken?: string;
  format?: 'EDITED' | 'RECALLED';
  subject?: string;
  /** The name of one that is invented. */
  file?: string;
  files?: SentFile[];
  reaction?: string;
  /** An away message that LinkedIn sent for its member. */
  automatic?: boolean;
  /** When it last changed, on the mailbox's own counter. */
  version: number;
}

export const THREAD_KINDS = ['plain', 'inmail', 'sponsored', 'group', 'archived'] as const;
export type ThreadKind = (typeof THREAD_KINDS)[number];

export interface Thread {
  id: string;
  kind: ThreadKind;
  others: number[];
  /** Oldest first. */
  messages: Message[];
  unread: number;
  seen?: { messageId: string; at: number };
  version: number;
}

export type MailChange =
  | { type: 'message'; thread: Pick<Thread, 'id' | 'kind' | 'others'>; message: Omit<Message, 'version'> }
  | { type: 'edit_message'; threadId: string; id: string; change: Partial<Message> }
  | { type: 'seen'; threadId: string; at: number }
  | { type: 'read'; threadId: string }
  | { type: 'fill'; others: number[]; longest: number; before: number };

/** A thread or message id in LinkedIn's form, the same for the same name. */
export function idFor(...name: (string | number)[]): string {
  const uuid = createHash('md5')
    .update(name.join(' '))
    .digest('hex')
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  return `2-${btoa(`${uuid}_100`)}`;
}

export const lastActivity = (thread: Thread): number => thread.messages.at(-1)?.at ?? 0;

const SMALL_TALK = [
  'Good to meet you at the fair.',
  'Thanks! Shall we talk next week?',
  'Tuesday suits me.\nI will send a link.',
  'Here is the résumé that I promised 🙂',
  'That looks promising. Who else should join?',
];

/** One member's conversations. */
export class Mailbox {
  readonly threads = new Map<string, Thread>();
  version = 0;

  constructor(readonly owner: number) {}

  newestFirst(): Thread[] {
    return [...this.threads.values()].sort((first, second) => lastActivity(second) - lastActivity(first));
  }

  /** The thread between the owner and one member that can take an answer. */
  threadWith(member: number): Thread | undefined {
    return [...this.threads.values()].find(
      ({ kind, others }) => kind !== 'group' && kind !== 'sponsored' && others[0] === member,
    );
  }

  apply(change: MailChange): void {
    const version = ++this.version;
    if (change.type === 'fill') {
      this.#fill(change);
      return;
    }
    if (change.type === 'message' && !this.threads.has(change.thread.id)) {
      this.threads.set(change.thread.id, { ...change.thread, messages: [], unread: 0, version });
    }
    const thread = this.threads.get(change.type === 'message' ? change.thread.id : change.threadId);
    if (!thread) return;
    thread.version = version;
    if (change.type === 'message') {
      const place = thread.messages.findLastIndex(({ at }) => at <= change.message.at) + 1;
      thread.messages.splice(place, 0, { ...change.message, version });
      thread.unread = change.message.from === this.owner ? 0 : thread.unread + 1;
    } else if (change.type === 'edit_message') {
      Object.assign(thread.messages.find(({ id }) => id === change.id) ?? {}, change.change, { version });
    } else if (change.type === 'seen') {
      thread.seen = { messageId: thread.messages.at(-1)?.id ?? '', at: change.at };
    } else thread.unread = 0;
  }

  #fill({ others, longest, before }: Extract<MailChange, { type: 'fill' }>): void {
    for (const [place, other] of others.entries()) {
      const kind = (place % 2 === 0 && THREAD_KINDS[(place / 2) % 10]) || 'plain';
      const thread = {
        id: idFor(this.owner, other, kind),
        kind,
        others: kind === 'group' ? [other, other + 1] : [other],
      };
      const length = kind === 'sponsored' ? 1 : place === 0 ? longest : 1 + (place % 4);
      for (let back = length - 1; back >= 0; back--) {
        const message = {
          id: idFor(thread.id, back),
          from: kind === 'sponsored' || (back + place) % 3 > 0 ? other : this.owner,
          at: before - (place + 1) * 3_600_000 - back * 60_000,
          text:
            kind === 'sponsored'
              ? 'Places on our autumn course are open.'
              : (SMALL_TALK[(place + back) % SMALL_TALK.length] ?? ''),
        };
        this.apply({ type: 'message', thread, message });
      }
      if (place > 2) this.apply({ type: 'read', threadId: thread.id });
    }
  }
}
