import { z } from 'zod';
import { Mailbox, type MailChange, type SentFile } from './mailbox.js';

export interface Invitation {
  id: string;
  member: number;
  at: number;
  note: string | null;
}

/** Something that the owner's account did to the world. This is the truth that promises are judged by. */
export interface Write {
  kind:
    | 'message'
    | 'invitation'
    | 'withdrawal'
    | 'acceptance'
    | 'ignoring'
    | 'follow'
    | 'like'
    | 'comment'
    | 'post';
  at: number;
  /** A member id or a post's URN. */
  to: string | null;
  text: string | null;
  threadId?: string;
  /** What a message cost, if it went as an InMail. */
  inmail?: 'free' | 'paid';
  subject?: string;
  files?: SentFile[];
}

export interface Card {
  type: string;
  subject: string;
  member: number;
  at: number;
}

const percent = z.number().min(0).max(100);
export const behaviourSchema = z.strictObject({
  acceptPercent: percent,
  replyPercent: percent,
  /** People take between half of this and all of it. */
  answerSeconds: z.number().min(0),
  /** How long a write takes to show in reads. */
  lagSeconds: z.number().min(0),
  notesLeft: z.int().min(0),
  inMailCredits: z.int().min(0),
  invitationsPerWeek: z.int().min(0),
});
export type Behaviour = z.infer<typeof behaviourSchema>;

/** How often an account's ids have been replaced, and whether the older routes that need none are gone too. */
export interface Retirement {
  generation: number;
  withOlderRoutes: boolean;
}

export type ActivityChange =
  | MailChange
  | { type: 'write'; write: Write }
  | { type: 'invite'; direction: 'sent' | 'received'; invitation: Invitation }
  | { type: 'uninvite'; direction: 'sent' | 'received'; member: number; withdrawnAt?: number }
  | { type: 'upload'; urn: string; file: Partial<SentFile> }
  | { type: 'notify'; card: Card }
  | { type: 'retire'; retirement: Retirement }
  | { type: 'behave'; behaviour: Partial<Behaviour> };

/** All that has happened around one signed-in member. */
export class Activity {
  readonly mailbox: Mailbox;
  readonly writes: Write[] = [];
  readonly sent = new Map<number, Invitation>();
  readonly received = new Map<number, Invitation>();
  readonly withdrawnAt = new Map<number, number>();
  /** A card stands for a kind of news about one subject, so later news replaces it. */
  readonly cards = new Map<string, Card>();
  /** By URN. One that has only been announced has no hash. */
  readonly uploads = new Map<string, Partial<SentFile>>();
  retirement: Retirement = { generation: 0, withOlderRoutes: false };
  readonly behaviour: Behaviour = {
    acceptPercent: 60,
    replyPercent: 35,
    answerSeconds: 20,
    lagSeconds: 0,
    notesLeft: 1_000_000,
    inMailCredits: 50,
    invitationsPerWeek: 1_000_000,
  };

  constructor(owner: number) {
    this.mailbox = new Mailbox(owner);
  }

  apply(change: ActivityChange): void {
    switch (change.type) {
      case 'write':
        this.writes.push(change.write);
        if (change.write.kind === 'invitation' && change.write.text) this.behaviour.notesLeft--;
        if (change.write.inmail === 'paid') this.behaviour.inMailCredits--;
        break;
      case 'upload':
        this.uploads.set(change.urn, change.file);
        break;
      case 'invite':
        this[change.direction].set(change.invitation.member, change.invitation);
        break;
      case 'uninvite':
        this[change.direction].delete(change.member);
        if (change.withdrawnAt) this.withdrawnAt.set(change.member, change.withdrawnAt);
        break;
      case 'notify':
        this.cards.set(`${change.card.type} ${change.card.subject}`, change.card);
        break;
      case 'retire':
        this.retirement = change.retirement;
        break;
      case 'behave':
        Object.assign(this.behaviour, change.behaviour);
        break;
      default:
        this.mailbox.apply(change);
    }
  }
}
