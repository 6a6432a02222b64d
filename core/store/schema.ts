import type { Generated } from 'kysely';
import type { TransportChoice } from '../accounts/relay.js';
import type { RelayTables } from '../accounts/store/tables.js';
import type { CrawlCounts, CrawlFindings, CrawlSource, EntryState, Refusal } from '../crawl/crawl.js';
import type { ResearchTables } from '../dossiers/store/tables.js';
import type { Problem } from '../errors.js';
import type { MessagingTables } from '../inbox/store/tables.js';
import type { JobKind, JobStatus, WorkflowCommand } from '../jobs/job.js';
import type { Waiting } from '../jobs/waiting.js';
import type { FieldRoles } from '../lists/field-roles.js';
import type { LeadDetails } from '../lists/lead.js';
import type { Healths } from '../operations/health.js';
import type { Operation } from '../operations/operations.js';
import type { OperationTables } from '../operations/store/tables.js';
import type { OutreachTables } from '../outreach/store/tables.js';
import type { Budget } from '../pacing/budget.js';
import type { Pace } from '../pacing/pace.js';
import type { Rhythm } from '../pacing/rhythm.js';
import type { Booking } from '../pacing/schedule.js';
import type { Degree, PersonCard, Profile } from '../people/person.js';
import type { Remarks } from '../people/remarks.js';
import type { KeyScope } from '../tenants/scope.js';
import type { EventType } from '../webhooks/events.js';
import type { DeliveryAttempt, DeliveryStatus } from '../webhooks/webhook.js';
import type { Json, Listed, OptionalJson, Owned } from './columns.js';

export type AccountState = 'active' | 'signed_out' | 'checkpoint';

export interface Tables
  extends MessagingTables,
    OperationTables,
    OutreachTables,
    RelayTables,
    ResearchTables {
  tenants: Omit<Owned, 'tenantId'> & {
    name: string;
    sandbox: boolean;
    retentionDays: number | null;
    bookkeepingDays: number | null;
    writesHeld: Generated<boolean>;
    /** When a restore was recognised, for as long as writes are held because of it. */
    restoredAt: Date | null;
  };
  apiKeys: Owned & {
    name: string;
    scope: KeyScope;
    /** The accounts that it is limited to. Null for all, also those to come. */
    accountIds: string[] | null;
    prefix: string;
    hash: string;
    revokedAt: Date | null;
  };
  /** Who changed what through the API. It holds the names of fields, and no values. */
  changes: Owned & {
    keyId: string;
    madeBy: string;
    operation: string;
    about: string | null;
    /** What that was called at the time, which stays when it is deleted. */
    name: string | null;
    fields: string[];
    choices: Json<Record<string, boolean | string>>;
  };
  keyRates: { keyId: string; endsAt: Date; taken: number };
  attachments: Owned & {
    name: string;
    mediaType: string;
    size: number;
    bytes: Buffer;
    /** The accounts of the key that stored it. Null if that key had all accounts. */
    accountIds: readonly string[] | null;
  };
  idempotencyKeys: {
    scope: string;
    key: string;
    /** A digest of the accounts that the caller's API key is limited to. Empty if it has all accounts. */
    reach: string;
    fingerprint: string;
    resourceId: string;
    createdAt: Date;
  };
  accounts: Owned & {
    userId: string;
    memberId: string;
    /** The same in every tenant that connects this member. Budgets and gaps go by it. */
    memberKey: string;
    publicId: string | null;
    name: string;
    premium: boolean;
    state: AccountState;
    sessionError: string | null;
    /** By its owner. It takes no turn, and its inbox is still read. */
    paused: Generated<boolean>;
    /** Rises whenever the cookies change, so that a refusal of older ones is not held against newer. */
    sessionVersion: Generated<number>;
    sealedCookies: string;
    sealedProxyUrl: string | null;
    operations: OptionalJson<Healths>;
    /** Rises when the tenant's learnt ids change, so that a worker knows when to read them again. */
    idsVersion: Generated<number>;
    transport: Generated<TransportChoice>;
    /** The socket by which the owner's browser can be reached now. */
    relaySocketId: string | null;
    userAgent: string | null;
    timeZone: string;
    pace: Json<Pace>;
    rhythm: Json<Rhythm>;
    bookings: OptionalJson<Booking[]>;
    /** Until when LinkedIn wants no more requests: at all, of one budget, or with an invitation's note. */
    rests: OptionalJson<Partial<Record<'all' | 'note' | Budget, number>>>;
    throttleStreak: Generated<number>;
    pendingInvitations: Generated<number>;
    /** The part of those that went to people who have since been erased, and so has no rows. */
    pendingToErased: Generated<number>;
    busyJobId: string | null;
    busyUntil: Date | null;
    lastActionAt: Date | null;
    requestsDay: Date | null;
    requestsCount: Generated<number>;
    connectedAt: Date;
    sentInvitationsReadAt: Date | null;
  };
  jobs: Owned & {
    accountId: string | null;
    kind: JobKind;
    /** For a lead: its outreach campaign. */
    campaignId: string | null;
    /** Where a job with no table of its own stands. */
    state: OptionalJson<unknown>;
    name: string | null;
    workflowId: string;
    status: JobStatus;
    input: Json<unknown>;
    /** Input that is secret. It is erased when the job ends. */
    sealedInput: string | null;
    /** Whether its end is an event. A direct call that got its answer in the reply needs none. */
    announce: boolean;
    done: Generated<number>;
    total: number;
    waiting: OptionalJson<Waiting | null>;
    eta: Date | null;
    result: OptionalJson<unknown>;
    error: OptionalJson<Problem | null>;
    failures: Generated<number>;
    retryAt: Date | null;
    /** Set while its next step needs an operation that is rested. */
    awaitedOperation: Operation | null;
    /** A list that it adds to, and did not make. */
    fillsListId: string | null;
    /** Held by the one activity attempt that may make requests for this job. */
    turnToken: string | null;
    turnUntil: Date | null;
    lastTurnAt: Date | null;
    statusChangedAt: Date;
    /** When it was last asked to pause or resume, even if that changed nothing. An earlier signal no longer counts. */
    statusAskedAt: Date | null;
  };
  ledger: {
    accountId: string;
    memberKey: string;
    key: string;
    budget: Budget | 'other';
    campaignId: string | null;
    at: Date;
    /** The end of the day on which it was spent, by the spender's time zone of that moment. */
    countsUntil: Date;
  };
  /** What a deleted account's member must still keep to, should they be connected again. */
  departedMembers: Pick<Tables['accounts'], 'memberKey' | 'rhythm' | 'rests' | 'lastActionAt'> & {
    departedAt: Date;
  };
  outbox: Listed & { command: Json<WorkflowCommand> };
  people: Owned &
    Omit<PersonCard, 'degree'> &
    Omit<Remarks, 'tags'> & {
      salesNavId: string | null;
      searchText: string;
      tags: OptionalJson<string[]>;
      /** Whether LinkedIn was asked whom their Sales Navigator id means, for the sake of their outcome. */
      wasLookedUp: Generated<boolean>;
      /** True until LinkedIn has shown their name. Until then, lists and corrections may change it. */
      isHearsay: Generated<boolean>;
    };
  profiles: {
    personId: string;
    profile: Json<Profile>;
    raw: Json<unknown>;
    alsoViewed: OptionalJson<PersonCard[] | null>;
    readAt: Date;
  };
  relationships: { accountId: string; personId: string; degree: Degree };
  lists: Owned & {
    name: string;
    size: Generated<number>;
    fields: Generated<string[]>;
    fieldRoles: OptionalJson<FieldRoles>;
    sourceJobId: string | null;
    /** The accounts of the job that made it and of the keys that imported into it. Null if a key with all accounts did. */
    accountIds: readonly string[] | null;
    /** Whether a user has renamed it, or has imported, corrected or removed a row. */
    isEdited: Generated<boolean>;
    /** Set while an ended campaign still points at it. It then has no rows. */
    deletedAt: Date | null;
  };
  listRows: Listed & {
    listId: string;
    personId: string;
    company: string | null;
    title: string | null;
    firstName: string | null;
    lastName: string | null;
    details: Json<LeadDetails>;
    fields: Json<Record<string, string>>;
  };
  crawls: {
    jobId: string;
    listId: string;
    /** The offset of the next search page; null when there is none to read. */
    searchStart: number | null;
    findings: OptionalJson<CrawlFindings>;
    counts: Json<CrawlCounts>;
    failureStreak: Generated<number>;
  };
  crawlEntries: Listed & {
    jobId: string;
    personId: string;
    foundThrough: string | null;
    source: CrawlSource;
    depth: number;
    state: EntryState;
    score: number;
    matched: string[];
    lead: Generated<boolean>;
    /** Why the crawl's rules made no lead of them. */
    reason: Refusal | null;
    /** The offset of this person's next page of connections; null when there is none to read. */
    connectionsStart: number | null;
  };
  events: Owned & {
    accountId: string | null;
    personId: string | null;
    type: EventType;
    data: Json<Record<string, unknown>>;
  };
  webhooks: Owned & {
    name: string | null;
    /** Null if it was encrypted with a key that is lost. */
    sealedUrl: string | null;
    sealedSecret: string | null;
    sealedOldSecret: string | null;
    oldSecretUntil: Date | null;
    accountId: string | null;
    format: 'json' | 'slack';
    failingSince: Date | null;
    disabledReason: string | null;
    events: EventType[];
    active: Generated<boolean>;
    updatedAt: Date;
  };
  hookTurns: { urlHash: string; freeAt: Date; bookedUntil: Date };
  deliveries: Owned & {
    webhookId: string;
    eventId: string;
    status: DeliveryStatus;
    log: OptionalJson<DeliveryAttempt[]>;
    nextAttemptAt: Date | null;
    attempts: Generated<number>;
  };
}
