import type { Cookie, CookieChange } from '../core/accounts/cookie.js';
import type { Trial } from '../core/accounts/diagnosis.js';
import type {
  Company,
  CompanyCard,
  CompanyRef,
  JobFilters,
  Opening,
  Posting,
} from '../core/companies/company.js';
import type {
  Category,
  Direction,
  Invitation,
  Message,
  Notification,
  Thread,
} from '../core/inbox/messaging.js';
import type { Match, NameType } from '../core/lookups/typeahead.js';
import type { LearntId } from '../core/operations/learnt-ids.js';
import type { Logbook } from '../core/operations/logbook.js';
import type { ResolvedFilters } from '../core/people/people-search.js';
import type { PersonCard, PersonRef, Profile } from '../core/people/person.js';
import type { Post, Responder } from '../core/people/post.js';
import type { SalesLead, SalesSearch, Saved, SavedKind } from '../core/people/sales-search.js';
import type { RelayedAnswer, RelayedRequest } from '../core/relay/protocol.js';
import type { Coverage } from '../core/results/coverage.js';
import type { Secret } from '../core/secret.js';

/** Makes a request from the owner's browser. If it cannot leave, this throws, and the client lets that error through. */
export type Relay = (request: RelayedRequest) => Promise<Exclude<RelayedAnswer, { outcome: 'declined' }>>;

/** One account's way to LinkedIn. The client keeps no cookies: every worker must see the same ones. */
export interface Session {
  origin: string;
  /** Whose mailbox it is. Not yet known while new cookies are checked. */
  memberId?: string;
  userAgent: string | null;
  proxyUrl: Secret | null;
  learntIds?: readonly LearntId[];
  /** Tells which operations are rested, and takes what comes of each read. */
  logbook?: Logbook;
  /**
   * Called just before each request, repeats included, for the current cookies. It may throw to stop
   * the work, and the client lets that error through untouched.
   */
  beforeRequest(): Promise<Secret<Cookie[]>>;
  /** For the request that `beforeRequest` has just allowed, unless it goes direct. */
  relay?(): Relay | undefined;
  saveCookies(changes: Secret<CookieChange[]>): Promise<void>;
}

export interface Member extends PersonCard {
  memberId: string;
  premium: boolean;
}

export interface PageRequest {
  start: number;
  count: number;
}

export interface Listing<Item> {
  items: Item[];
  total: number | null;
  nextStart: number | null;
  coverage: Coverage;
}

export interface JobsPage extends Listing<Opening> {
  /** LinkedIn says that it searched another place than it was asked to. */
  isOtherPlace: boolean;
}

export interface RespondersPage extends Listing<Responder> {
  /** One route wants it back with the next page. */
  token: string | null;
}

/** The id that a post's reactions and comments hang on, which can be another than the post's, and how many of each it has. */
export interface PostThread {
  urn: string;
  reactions: number | null;
  comments: number | null;
}

export interface SearchPage {
  people: PersonCard[];
  /** Hits shown as "LinkedIn Member": counted, never returned as people. */
  anonymous: number;
  /** LinkedIn's estimate of all matches, which can be far above what it serves. */
  total: number | null;
  nextStart: number | null;
  coverage: Coverage;
}

export interface ConnectionsPage {
  connections: (PersonCard & { memberId: string; connectedAt: number })[];
  nextStart: number | null;
  coverage: Coverage;
}

/** Each costs one more request. */
export interface ProfileOptions {
  contact?: boolean;
  followers?: boolean;
  endorsements?: boolean;
  /** Asks for each section and the degree apart, even if the main response has them. */
  everySection?: boolean;
}

export interface ProfileRead {
  profile: Profile;
  /** The main response as LinkedIn gave it. */
  raw: unknown;
}

export type PostAuthor =
  { person: PersonRef } | { company: { name: string | null; slug?: string; id?: string } };

export interface ThreadsPage {
  threads: Thread[];
  nextCursor: string | null;
}

export interface ThreadChanges {
  threads: Thread[];
  syncToken: string | null;
  /** False if these are simply the newest, changed or not. */
  isDelta: boolean;
}

export interface MessagesPage {
  /** Oldest first. */
  messages: Message[];
  syncToken: string | null;
}

export interface SeenReceipt {
  messageId: string;
  seenAt: number;
}

export interface InvitationsPage {
  invitations: Invitation[];
  nextStart: number | null;
  /** Rows that name no member. */
  unreadable: number;
  coverage: Coverage;
}

export interface NotificationsPage {
  notifications: Notification[];
  nextStart: number | null;
}

/** What the Message button on a person's profile would do. */
export interface ComposeOptions {
  threadId: string | null;
  /** LinkedIn's own word, such as REPLY, CONNECTION_MESSAGE, PREMIUM_INMAIL or UPSELL. */
  type: string;
  /** Null unless LinkedIn says either. */
  isPaid: boolean | null;
}

export interface OutgoingFile {
  name: string;
  mediaType: string;
  bytes: Uint8Array;
}

export interface UploadedFile extends Omit<OutgoingFile, 'bytes'> {
  urn: string;
  size: number;
}

export interface OutgoingMessage {
  to: { threadId: string } | { memberId: string };
  text: string;
  originToken: string;
  /** Sends it as an InMail, which spends a credit unless LinkedIn gives it for free. */
  inmail?: { subject: string | null };
  files?: readonly UploadedFile[];
}

export interface SentMessage {
  id: string;
  threadId: string;
  sentAt: number;
}

/** Commits that a write is about to leave. If it throws, nothing is sent. */
export type Intent = () => Promise<void>;

/** What Andante asks of LinkedIn. A method rejects with a `LinkedInError`, or with what the session threw. */
export interface LinkedIn {
  /** The same reads, but each tries all of its strategies, with a gap before each, and reports on every one. */
  tryingEveryWay(gapMs: number, report: (trial: Trial) => void): LinkedIn;
  /** Waits as long as the client does before its own first retry. */
  waitBeforeRetry(): Promise<void>;

  me(): Promise<Member>;
  profile(person: PersonRef, options?: ProfileOptions): Promise<ProfileRead>;
  /** Null when LinkedIn gave nothing readable, which is not the same as nobody. */
  alsoViewed(person: Pick<Profile, 'memberId' | 'publicId'>): Promise<PersonCard[] | null>;
  searchPeople(filters: ResolvedFilters, page: PageRequest): Promise<SearchPage>;
  /** What LinkedIn knows by a name, best match first. */
  typeahead(type: NameType, name: string): Promise<Match[]>;
  connections(page: PageRequest): Promise<ConnectionsPage>;

  /** Newest first. */
  memberPosts(memberId: string, count: number): Promise<Post[]>;
  postAuthor(postUrn: string): Promise<PostAuthor>;
  /** Companies that responded are left out. Null if there is no such post. */
  reactions(postUrn: string, page: PageRequest): Promise<RespondersPage | null>;
  comments(postUrn: string, page: PageRequest & { token?: string | null }): Promise<RespondersPage>;
  postThread(postUrn: string): Promise<PostThread | null>;

  company(ref: CompanyRef): Promise<Company | null>;
  companyPosts(company: Pick<Company, 'companyId' | 'slug'>, count: number): Promise<Post[]>;
  searchCompanies(keywords: string, page: PageRequest): Promise<Listing<CompanyCard>>;
  searchJobs(filters: JobFilters, page: PageRequest): Promise<JobsPage>;
  posting(id: string): Promise<Posting | null>;
  /** Null if there is no such saved search or list. */
  searchSalesLeads(search: SalesSearch, page: PageRequest): Promise<Listing<SalesLead> | null>;
  savedInSales(kind: SavedKind, start: number): Promise<Listing<Saved>>;

  threadChanges(syncToken: string | null): Promise<ThreadChanges>;
  threadsPage(category: Category, cursor: string | null): Promise<ThreadsPage>;
  /** May include groups that the member is in. */
  threadsWith(memberId: string): Promise<Thread[]>;
  composeOptions(memberId: string): Promise<ComposeOptions>;
  /** With a token, only those that changed since it was given. */
  newestMessages(threadId: string, syncToken: string | null): Promise<MessagesPage>;
  messagesUpTo(threadId: string, sentAt: number, count: number): Promise<Message[]>;
  seenReceipts(threadId: string): Promise<SeenReceipt[]>;
  /** The pending ones, newest first. */
  invitations(direction: Direction, page: PageRequest): Promise<InvitationsPage>;
  notifications(start: number): Promise<NotificationsPage>;

  uploadFile(file: OutgoingFile): Promise<UploadedFile>;
  sendMessage(message: OutgoingMessage, intent: Intent): Promise<SentMessage>;
  markRead(threadId: string, intent: Intent): Promise<void>;
  /** Gives the invitation's id. */
  sendInvitation(memberId: string, note: string | null, intent: Intent): Promise<string>;
  settleInvitation(
    invitation: Invitation,
    action: 'withdraw' | 'accept' | 'ignore',
    intent: Intent,
  ): Promise<void>;
  follow(memberId: string, intent: Intent): Promise<void>;
  react(postUrn: string, reaction: string, intent: Intent): Promise<void>;
  comment(postUrn: string, text: string, intent: Intent): Promise<void>;
  publish(text: string, visibility: 'ANYONE' | 'CONNECTIONS_ONLY', intent: Intent): Promise<void>;
}

export interface LinkedInProvider {
  forSession(session: Session): LinkedIn;
  close(): Promise<void>;
}
