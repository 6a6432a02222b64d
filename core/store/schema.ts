// Generated from the migrated database by `npm run generate:tables`. Do not edit it.
import type { Generated, GeneratedAlways } from 'kysely';
import type { ColumnTypes } from './column-types.js';
import type { Json, OptionalJson } from './columns.js';

export interface Tables {
  accountLimits: {
    accountId: string;
    id: string;
    message: string;
    reason: ColumnTypes['accountLimits.reason'];
    seq: GeneratedAlways<number>;
    since: Date;
    tenantId: string;
    until: Date;
  };
  accounts: {
    busyJobId: string | null;
    busyUntil: Date | null;
    connectedAt: Date;
    createdAt: Date;
    id: string;
    /** Rises when the tenant's learned ids change, so that a worker knows when to read them again. */
    idsVersion: Generated<number>;
    lastActionAt: Date | null;
    memberId: string;
    /** The same in every tenant that connects this member. Budgets and gaps are counted by it. */
    memberKey: string;
    name: string;
    operations: OptionalJson<ColumnTypes['accounts.operations']>;
    pace: Json<ColumnTypes['accounts.pace']>;
    /** Set by the owner. A paused account takes no turns, but its inbox is still read. */
    paused: Generated<boolean>;
    pendingInvitations: Generated<number>;
    /** How many of the pending invitations went to people who were later erased, and so have no rows. */
    pendingToErased: Generated<number>;
    premium: boolean;
    publicId: string | null;
    /** The socket through which the owner's browser can be reached now. */
    relaySocketId: string | null;
    requestsCount: Generated<number>;
    requestsDay: Date | null;
    /** Until when LinkedIn wants no more requests: none at all, none of one budget, or no invitation notes. */
    rests: OptionalJson<ColumnTypes['accounts.rests']>;
    rhythm: Json<ColumnTypes['accounts.rhythm']>;
    sealedCookies: string;
    sealedProxyUrl: string | null;
    sentInvitationsReadAt: Date | null;
    seq: GeneratedAlways<number>;
    sessionError: string | null;
    /** Rises when the cookies change, so that a refusal of old cookies does not sign out new ones. */
    sessionVersion: Generated<number>;
    state: ColumnTypes['accounts.state'];
    tenantId: string;
    throttleStreak: Generated<number>;
    timeZone: string;
    transport: Generated<ColumnTypes['accounts.transport']>;
    userAgent: string | null;
    userId: string;
  };
  acquaintances: {
    jobId: string;
    personId: string;
    seq: GeneratedAlways<number>;
    /** Null if the person is the account's own connection. */
    throughId: string | null;
  };
  actions: {
    accountId: string;
    conversationId: string | null;
    createdAt: Date;
    /** The name of the API key that asked for it. */
    createdBy: string | null;
    /** The name of the API key that approved or rejected it. */
    decidedBy: string | null;
    /** When the owner gave up on a failed message, which removes it from its conversation. */
    dismissedAt: Date | null;
    endedAt: Date | null;
    error: OptionalJson<ColumnTypes['actions.error'] | null>;
    firstSentAt: Date | null;
    id: string;
    jobId: string;
    /** The API key that asked for it, used to recognise a repeated request. Null for a campaign's action. */
    keyId: string | null;
    /** Only a message later than this can be the one that was sent. */
    laterThan: Date | null;
    /** When it was last sent or looked for. */
    lookedAt: Date | null;
    /** For each look since the last send, whether LinkedIn could be read. */
    looks: Generated<boolean[]>;
    options: Json<ColumnTypes['actions.options']>;
    originToken: string;
    /** When it reached LinkedIn: LinkedIn's own time if that is known, or else when its last request left. Null unless it arrived or may have. */
    performedAt: Date | null;
    personId: string | null;
    result: OptionalJson<ColumnTypes['actions.result'] | null>;
    /** Set on a scheduled message, which does not leave before this time. */
    sendAt: Date | null;
    /** Counts the requests that may have taken effect. One that was clearly refused does not count. */
    sends: Generated<number>;
    /** Set for an InMail that may have been sent. */
    sentAs: ColumnTypes['actions.sentAs'] | null;
    seq: GeneratedAlways<number>;
    status: ColumnTypes['actions.status'];
    stepId: string | null;
    tenantId: string;
    text: string | null;
    type: ColumnTypes['actions.type'];
    /** A message from its recipient that is later than this cancels a scheduled message. Null if it goes even if they write. */
    unlessReplyAfter: Date | null;
    variant: string | null;
    /** A digest of the variant's template. It separates its results from those of a later text with that name. */
    variantDigest: string | null;
  };
  apiKeys: {
    /** The accounts that the key is limited to. Null for all accounts, including future ones. */
    accountIds: string[] | null;
    createdAt: Date;
    hash: string;
    id: string;
    name: string;
    prefix: string;
    revokedAt: Date | null;
    scope: Generated<ColumnTypes['apiKeys.scope']>;
    seq: GeneratedAlways<number>;
    tenantId: string;
  };
  attachments: {
    /** The accounts of the key that stored it. Null if that key had all accounts. */
    accountIds: ColumnTypes['attachments.accountIds'] | null;
    bytes: Buffer;
    createdAt: Date;
    id: string;
    mediaType: string;
    name: string;
    seq: GeneratedAlways<number>;
    size: number;
    tenantId: string;
  };
  browsers: {
    codeExpiresAt: Date | null;
    codeHash: string | null;
    createdAt: Date;
    id: string;
    pairedAt: Date | null;
    seenAt: Date | null;
    seq: GeneratedAlways<number>;
    tenantId: string;
    tokenHash: string | null;
    /** What the owner chose with the last pairing code. */
    transport: ColumnTypes['browsers.transport'] | null;
    /** The account's name and not its id, because a browser can be paired before its account exists. */
    userId: string;
  };
  campaignKeys: {
    /** Of the lead file that was last applied. */
    fileDigest: string | null;
    /** Null once the campaign is deleted. The key stays, so that applying its file does not start it over. */
    jobId: string | null;
    key: string;
    /** Of each row of that file. They are too short to identify anyone. */
    rowDigests: Generated<number[]>;
    stepIds: Generated<string[]>;
    /** The ids that the file gives its steps, in the order of step_ids. */
    stepNames: Generated<string[]>;
    tenantId: string;
  };
  campaignLeads: {
    acceptedAt: Date | null;
    /** Null for a lead that was skipped before it got a sender. */
    accountId: string | null;
    actionId: string | null;
    /** Whether it takes up some of its sender's room for new leads. */
    atGate: boolean;
    campaignId: string;
    /** Where they work. Stored at the first write, and only in a campaign that has rules by company. */
    companyKeys: string[] | null;
    /** The time of its first write that may have reached the person. */
    contactedAt: Date | null;
    createdAt: Date;
    endedAt: Date | null;
    /** A copy of what its row in the list says. */
    facts: Json<ColumnTypes['campaignLeads.facts']>;
    id: string;
    /** When their outcome first became `interested` or `meeting` after this campaign had approached them. */
    interestedAt: Date | null;
    /** `found` means that one was already pending, so the campaign must not withdraw it. */
    invitation: ColumnTypes['campaignLeads.invitation'] | null;
    /** When the campaign found an invitation that it had not sent itself. It waits for an acceptance from then. */
    invitationFoundAt: Date | null;
    invitedAt: Date | null;
    jobId: string | null;
    /** While it is held for a missing value: the variables that have none. */
    lacks: Generated<string[]>;
    /** When the owner last let it continue. An earlier away message or reaction no longer holds it. */
    lookedAt: Date | null;
    message: string | null;
    /** Counts the leads of its campaign from 1. The Temporal UI shows it in place of a name. */
    number: Generated<number>;
    passed: OptionalJson<ColumnTypes['campaignLeads.passed']>;
    personId: string;
    profileRead: Generated<boolean>;
    /** What its ask steps have asked, by step id, and how each question ended. */
    questions: OptionalJson<ColumnTypes['campaignLeads.questions']>;
    reason: ColumnTypes['campaignLeads.reason'] | null;
    repliedAt: Date | null;
    /** The time of the last reply after which the owner chose to continue. */
    repliesSeenThrough: Date | null;
    /** A digest of its whole state in that event. */
    reportedDigest: string | null;
    /** Its status and reason in that event. */
    reportedStage: string | null;
    /** When the owner resumed it. An earlier message by the owner, or a colleague's reply, no longer stops it. */
    resumedAt: Date | null;
    /** That of the last event that reported its state. */
    revision: Generated<number>;
    rewrites: OptionalJson<ColumnTypes['campaignLeads.rewrites']>;
    /** The `seq` of its row in the list. */
    rowSeq: number;
    seq: GeneratedAlways<number>;
    /** Whether its workflow is known to have started. */
    started: Generated<boolean>;
    status: ColumnTypes['campaignLeads.status'];
    /** Null once it is past the last step. */
    stepId: string | null;
    /** When it last finished a step or a wait. Its next wait counts from here. */
    stepSince: Date;
    timeline: OptionalJson<ColumnTypes['campaignLeads.timeline']>;
    /** Set if it ended early and may have left a pending invitation. */
    withdrawAt: Date | null;
  };
  changes: {
    about: string | null;
    choices: OptionalJson<ColumnTypes['changes.choices']>;
    createdAt: Date;
    fields: string[];
    id: string;
    keyId: string;
    madeBy: string;
    /** What the changed thing was called at the time. It stays when that thing is deleted. */
    name: string | null;
    operation: string;
    seq: GeneratedAlways<number>;
    tenantId: string;
  };
  companyBanVersions: {
    tenantId: string;
    /** Triggers replace it whenever a company ban of the tenant changes, so that a process can cache the bans. */
    version: Generated<string>;
  };
  contactMarks: {
    at: Date;
    kind: ColumnTypes['contactMarks.kind'];
    personId: string;
  };
  conversations: {
    accountId: string;
    archived: boolean;
    canReply: boolean;
    /** A count and not a flag, so that a change during a read is not marked as read. */
    changes: number;
    changesRead: Generated<number>;
    createdAt: Date;
    /** The owner has said that messages up to this time need no reply. */
    dismissedThrough: Date | null;
    /** Someone in this group was erased, and is no longer among its participants. */
    hasErased: Generated<boolean>;
    historyDownTo: Date | null;
    /** Messages from this time back to `history_down_to`, or to the start, are still to be read. */
    historyFrom: Date | null;
    id: string;
    inmail: boolean;
    isGroup: boolean;
    lastActivityAt: Date;
    pagesJobId: string | null;
    pagesRead: Generated<number>;
    /** The time of the newest message that a read of the thread has returned. */
    readThrough: Date | null;
    retryAt: Date | null;
    seq: GeneratedAlways<number>;
    /** Until this time it waits for nobody, and from then on for its owner. A later message clears it. */
    snoozedUntil: Date | null;
    sponsored: boolean;
    syncToken: string | null;
    tenantId: string;
    threadId: string;
    title: string | null;
    unreadCount: number;
  };
  crawlEntries: {
    /** The offset of this person's next page of connections. Null if there is none to read. */
    connectionsStart: number | null;
    depth: number;
    foundThrough: string | null;
    /** The people beside them have been met, from their present depth. */
    isFollowed: Generated<boolean>;
    jobId: string;
    lead: Generated<boolean>;
    matched: string[];
    personId: string;
    /** Their place in the frontier, the highest first. Null if they are not in it. */
    priority: number | null;
    /** Why the crawl's rules did not make them a lead. */
    reason: ColumnTypes['crawlEntries.reason'] | null;
    score: number;
    seq: GeneratedAlways<number>;
    source: ColumnTypes['crawlEntries.source'];
    state: ColumnTypes['crawlEntries.state'];
    /** The paths of the rules that they miss, such as groups.1 or profile.skills. */
    unmet: Generated<string[]>;
  };
  crawls: {
    counts: Json<ColumnTypes['crawls.counts']>;
    failureStreak: Generated<number>;
    findings: OptionalJson<ColumnTypes['crawls.findings']>;
    /** It has completed, and reads no more unless its limits are raised. */
    hasFinished: Generated<boolean>;
    jobId: string;
    /** The seq of the last entry that has been judged by changed rules. Null once all have been. */
    judgedThrough: number | null;
    listId: string;
    /** The offset of the next search page. Null if there is none to read. */
    searchStart: number | null;
  };
  deliveries: {
    attempts: Generated<number>;
    /** Set while it has a connection. After this time, another delivery may have one in its place. */
    connectedUntil: Date | null;
    createdAt: Date;
    eventId: string;
    id: string;
    log: OptionalJson<ColumnTypes['deliveries.log']>;
    nextAttemptAt: Date | null;
    /** Set while it waits for one of the connections of its webhook. */
    queuedAt: Date | null;
    seq: GeneratedAlways<number>;
    status: ColumnTypes['deliveries.status'];
    tenantId: string;
    webhookId: string;
  };
  departedMembers: {
    departedAt: Date;
    lastActionAt: Date | null;
    memberKey: string;
    rests: Json<ColumnTypes['departedMembers.rests']>;
    rhythm: Json<ColumnTypes['departedMembers.rhythm']>;
  };
  digests: {
    /** Null while the digest is turned off. */
    dueAt: Date | null;
    hour: number;
    /** Names the workflow that waits for due_at. A change of the settings gives it a new one. */
    id: string;
    /** The local date of the last digest, which is also the first day whose results it did not have. */
    lastSentOn: string | null;
    /** The seq of the last event that the last digest saw. Null if there has been none since it was turned on. */
    reportedThrough: number | null;
    seq: GeneratedAlways<number>;
    tenantId: string;
    /** Null for that of the first account. */
    timeZone: string | null;
  };
  doNotContact: {
    company: string | null;
    companyKey: string | null;
    createdAt: Date;
    id: string;
    /** Whether `company` is a list of companies. Null if the tenant's people did not show that. */
    isList: boolean | null;
    /** The ban could miss someone until LinkedIn has said which company or member it means. */
    needsLookup: Generated<boolean>;
    note: string | null;
    personId: string | null;
    resolvedTo: OptionalJson<ColumnTypes['doNotContact.resolvedTo'] | null>;
    seq: GeneratedAlways<number>;
    tenantId: string;
  };
  dossierPeople: {
    degree: ColumnTypes['dossierPeople.degree'] | null;
    dossierId: string;
    /** The title in their headline when a search last showed them. */
    headlineTitle: string | null;
    /** The connections that they share with the account were looked up. */
    introducersSearched: Generated<boolean>;
    /** The title comes from their profile. */
    isTitleConfirmed: Generated<boolean>;
    jobFunction: ColumnTypes['dossierPeople.jobFunction'];
    location: string | null;
    lookedUp: Generated<boolean>;
    personId: string;
    seniority: ColumnTypes['dossierPeople.seniority'];
    seq: GeneratedAlways<number>;
    /** `not_seen` and `left` are for leaders of the previous dossier. Only their profile can show that they left. */
    standing: ColumnTypes['dossierPeople.standing'];
    title: string | null;
    /** They were a leader in the last dossier that read the people. */
    wasLeader: Generated<boolean>;
  };
  dossiers: {
    companyId: string | null;
    findings: Json<ColumnTypes['dossiers.findings']>;
    jobId: string;
    previousId: string | null;
    tenantId: string;
  };
  erased: {
    hash: string;
    tenantId: string;
  };
  erasedColleagues: {
    campaignId: string;
    companyKeys: string[];
    id: string;
    repliedAt: Date | null;
  };
  events: {
    accountId: string | null;
    createdAt: Date;
    data: Json<ColumnTypes['events.data']>;
    id: string;
    personId: string | null;
    seq: GeneratedAlways<number>;
    tenantId: string;
    type: ColumnTypes['events.type'];
  };
  hookTurns: {
    bookedUntil: Date;
    freeAt: Date;
    urlHash: string;
  };
  idempotencyKeys: {
    createdAt: Date;
    fingerprint: string;
    key: string;
    /** A digest of the accounts that the caller's API key is limited to. Empty if it has all accounts. */
    reach: string;
    resourceId: string;
    scope: string;
  };
  inboxes: {
    accountId: string;
    /** The newest activity at the first poll, by LinkedIn's clock. Nothing up to this time is reported as new. */
    baselineAt: Date | null;
    errors: OptionalJson<ColumnTypes['inboxes.errors']>;
    jobId: string;
    /** The newest message, sent or received, that was under an hour old when it was stored. */
    lastMessageAt: Date | null;
    listings: OptionalJson<ColumnTypes['inboxes.listings']>;
    listingsRetryAt: Date | null;
    /** A section has no mark until its first poll, which reports nothing. */
    marks: OptionalJson<ColumnTypes['inboxes.marks']>;
    newestAt: Date | null;
    polledAt: Date | null;
    /** For a sandbox account that polls quickly: when it last had a reason to. */
    stirredAt: Date | null;
    syncToken: string | null;
  };
  invitations: {
    accountId: string;
    direction: ColumnTypes['invitations.direction'];
    linkedinId: string | null;
    note: string | null;
    personId: string;
    sentAt: Date;
    seq: GeneratedAlways<number>;
    settledAt: Date | null;
    state: ColumnTypes['invitations.state'];
    /** LinkedIn's list has shown it, so its absence from that list is not just a delay. */
    wasListed: Generated<boolean>;
  };
  jobChanges: {
    after: Json<ColumnTypes['jobChanges.after']>;
    before: Json<ColumnTypes['jobChanges.before']>;
    id: string;
    /** The lists of changed jobs that a watch has already put this change on. */
    listIds: Generated<string[]>;
    noticedAt: Date;
    personId: string;
    seq: GeneratedAlways<number>;
    tenantId: string;
  };
  jobs: {
    accountId: string | null;
    /** Set while its next step needs a LinkedIn operation that is unavailable. */
    awaitedOperation: ColumnTypes['jobs.awaitedOperation'] | null;
    /** For a lead's job: its outreach campaign. */
    campaignId: string | null;
    createdAt: Date;
    done: Generated<number>;
    /** Whether its end is an event. A direct call that got its result in the response needs none. */
    emitsEndEvent: boolean;
    error: OptionalJson<ColumnTypes['jobs.error'] | null>;
    eta: Date | null;
    failures: Generated<number>;
    /** A list that it adds to, and did not create. */
    fillsListId: string | null;
    id: string;
    input: Json<ColumnTypes['jobs.input']>;
    kind: ColumnTypes['jobs.kind'];
    lastTurnAt: Date | null;
    name: string | null;
    result: OptionalJson<ColumnTypes['jobs.result'] | null>;
    retryAt: Date | null;
    /** The schedule that started it, which may since have been deleted. The jobs of one run share their created_at. */
    scheduleId: string | null;
    /** Secret input, encrypted. It is erased when the job ends. */
    sealedInput: string | null;
    seq: GeneratedAlways<number>;
    /** The progress of a job that has no table of its own. */
    state: OptionalJson<ColumnTypes['jobs.state'] | null>;
    status: ColumnTypes['jobs.status'];
    /** When it was last asked to pause or resume, even if that changed nothing. An earlier signal is ignored. */
    statusAskedAt: Date | null;
    statusChangedAt: Date;
    tenantId: string;
    total: number;
    /** Held by the one activity attempt that may make requests for this job. */
    turnToken: string | null;
    turnUntil: Date | null;
    waiting: OptionalJson<ColumnTypes['jobs.waiting'] | null>;
    workflowId: string;
  };
  keyRates: {
    endsAt: Date;
    keyId: string;
    taken: number;
  };
  learntIds: {
    id: string;
    learntAt: Date;
    misses: Generated<number>;
    name: ColumnTypes['learntIds.name'];
    seq: GeneratedAlways<number>;
    source: ColumnTypes['learntIds.source'];
    state: ColumnTypes['learntIds.state'];
    tenantId: string;
  };
  ledger: {
    accountId: string;
    at: Date;
    budget: ColumnTypes['ledger.budget'];
    campaignId: string | null;
    /** The end of the day on which it was spent, in the account's time zone at that moment. */
    countsUntil: Date;
    key: string;
    memberKey: string;
  };
  listRemovals: {
    /** The rows of the list with a higher seq were added after the removal. */
    lastSeq: number;
    listId: string;
    /** The number in both their member id and their Sales Navigator id, so that either id is recognised. */
    memberNumber: number | null;
    personId: string;
  };
  listRows: {
    company: string | null;
    /** The crawl that added the row and may take it back. Null once a user adds or edits it. */
    crawlId: string | null;
    details: OptionalJson<ColumnTypes['listRows.details']>;
    fields: Json<ColumnTypes['listRows.fields']>;
    firstName: string | null;
    lastName: string | null;
    listId: string;
    /** The other ways to write its name, for searches. */
    nameSpellings: Generated<string>;
    personId: string;
    seq: GeneratedAlways<number>;
    title: string | null;
    /** A source, a crawl or a watch added the row, and not a user. */
    wasFound: Generated<boolean>;
  };
  lists: {
    /** The accounts of the job that created it and of the keys that imported into it. Null for all accounts. */
    accountIds: ColumnTypes['lists.accountIds'] | null;
    createdAt: Date;
    /** Set on a deleted list that an ended campaign still refers to. It has no rows. */
    deletedAt: Date | null;
    fieldRoles: OptionalJson<ColumnTypes['lists.fieldRoles']>;
    fields: Generated<string[]>;
    /** The columns of the files that were imported into it, in their order. Empty if none is known. */
    header: OptionalJson<ColumnTypes['lists.header']>;
    id: string;
    /** Whether a user has renamed it, or has imported, corrected or removed a row. */
    isEdited: Generated<boolean>;
    name: string;
    seq: GeneratedAlways<number>;
    size: Generated<number>;
    sourceJobId: string | null;
    /** It was made for a campaign whose leads come one by one, so its fields are not known in advance. */
    takesAnyField: Generated<boolean>;
    tenantId: string;
  };
  locks: {
    key: number;
  };
  messageBatches: {
    /** Rises in the order of a tenant's commits. Null until its transaction commits. */
    commitSeq: GeneratedAlways<number | null>;
    /** Random, so that a cursor from before a restore cannot be taken for one of the restored data. */
    id: Generated<string>;
    tenantId: string;
  };
  messageChanges: {
    accountId: string;
    batchId: string;
    conversationId: string;
    /** Whether its last change was the one that stored it. */
    isNew: Generated<boolean>;
    messageId: string;
    messageSeq: number;
  };
  messageFeeds: {
    tenantId: string;
  };
  messages: {
    attachments: Json<ColumnTypes['messages.attachments']>;
    /** Whether it is an away message. */
    automatic: Generated<boolean>;
    /** The last day that an away message names. */
    awayThrough: string | null;
    conversationId: string;
    direction: ColumnTypes['messages.direction'];
    form: ColumnTypes['messages.form'];
    id: string;
    /** Null for a message that is known only from the data archive. */
    linkedinId: string | null;
    originToken: string | null;
    /** When someone else's reaction to it was first seen. */
    reactedAt: Date | null;
    reactions: Json<ColumnTypes['messages.reactions']>;
    searchText: string;
    seenAt: Date | null;
    senderId: string | null;
    sentAt: Date;
    seq: GeneratedAlways<number>;
    sponsored: boolean;
    subject: string | null;
    tenantId: string;
    text: string;
  };
  origins: {
    fingerprint: Generated<string>;
    tenantId: string;
    writtenIn: Generated<string>;
  };
  outbox: {
    attempts: Generated<number>;
    command: Json<ColumnTypes['outbox.command']>;
    /** Until this time, the process that last claimed the entry may still be sending it. */
    dueAt: Generated<Date>;
    seq: GeneratedAlways<number>;
  };
  outreaches: {
    admitted: Generated<number>;
    admittedThrough: Generated<number>;
    /** By sender: the list's size when the sender's connections were last read for this campaign. */
    connectionsRead: OptionalJson<ColumnTypes['outreaches.connectionsRead']>;
    /** InMail credits. They are counted here because an erasure or a deleted sender removes actions. */
    creditsSpent: Generated<number>;
    /** These get no new leads, and finish the ones that they have approached. */
    formerSenderIds: Generated<string[]>;
    /** Set when campaign_out_of_leads is emitted, until the campaign has a new lead. */
    isOutOfLeads: Generated<boolean>;
    jobId: string;
    /** Only later invitations count towards the acceptance floor, so a resumed campaign starts afresh. */
    judgedFrom: Date;
    /** Nothing is copied from the list until a lead is admitted. */
    listId: string;
    /** Empty once the last sender is deleted. The campaign then starts no leads, and belongs to a former sender. */
    senderIds: string[];
    /** The questions that have timed out since the last answer. */
    timeoutsSinceAnswer: Generated<number>;
  };
  participants: {
    conversationId: string;
    personId: string;
  };
  pendingErasures: {
    createdAt: Date;
    id: string;
    sealedPerson: string;
    seq: GeneratedAlways<number>;
    tenantId: string;
  };
  people: {
    createdAt: Date;
    /** Their ids in the programs of the tenant, the latest last. No two people of a tenant share one. */
    externalIds: Generated<string[]>;
    firstName: string | null;
    headline: string | null;
    id: string;
    /** True until LinkedIn has shown their name. Until then, lists and corrections may change it. */
    isHearsay: Generated<boolean>;
    lastName: string | null;
    location: string | null;
    memberId: string | null;
    note: string | null;
    outcome: ColumnTypes['people.outcome'] | null;
    outcomeAt: Date | null;
    publicId: string | null;
    salesNavId: string | null;
    searchText: string;
    seq: GeneratedAlways<number>;
    tags: OptionalJson<ColumnTypes['people.tags']>;
    tenantId: string;
    /** Whether LinkedIn was asked whose Sales Navigator id this is, so that their outcome can be matched. */
    wasLookedUp: Generated<boolean>;
  };
  profiles: {
    alsoViewed: OptionalJson<ColumnTypes['profiles.alsoViewed'] | null>;
    /** What the next read is compared with to find a job change. Null until the profile has been read twice. */
    knownJobs: OptionalJson<ColumnTypes['profiles.knownJobs'] | null>;
    /** The index of the main job in its positions. Null if that is the first current one. */
    mainPosition: number | null;
    personId: string;
    profile: Json<ColumnTypes['profiles.profile']>;
    raw: Json<ColumnTypes['profiles.raw']>;
    readAt: Date;
    /** Its skills, titles, companies and schools, each folded and without gaps. */
    searchText: Generated<string>;
  };
  queueEntries: {
    accountId: string;
    askedAt: Date;
    /** Set from a signal until the job asks again. */
    calledAt: Date | null;
    class: ColumnTypes['queueEntries.class'];
    /** Null for a job that is due since its last turn. */
    dueSince: Date | null;
    /** A job that must finish first. */
    followsJobId: string | null;
    jobId: string;
    /** The entries of one line are held by the same rules, and only the first can go next. */
    line: string;
    /** When the entry before it in its line had its turn. */
    lineServedAt: Date | null;
    turn: Json<ColumnTypes['queueEntries.turn']>;
  };
  readClaims: {
    accountId: string;
    campaignId: string;
    claim: Json<ColumnTypes['readClaims.claim']>;
  };
  relationships: {
    accountId: string;
    degree: ColumnTypes['relationships.degree'] | null;
    personId: string;
  };
  relayedRequests: {
    createdAt: Date;
    id: string;
    sealedAnswer: string | null;
    sealedRequest: string;
    socketId: string;
    taken: Generated<boolean>;
  };
  savedReplies: {
    createdAt: Date;
    id: string;
    name: string;
    seq: GeneratedAlways<number>;
    tenantId: string;
    text: string;
  };
  schedules: {
    /** Null once the account has been deleted. */
    accountId: string | null;
    /** Runs are due at whole intervals after this time. */
    countsFrom: Date;
    createdAt: Date;
    every: string;
    fillsListId: string | null;
    id: string;
    name: string;
    /** A key that may have nothing sent without approval made, changed or resumed it. */
    needsApproval: Generated<boolean>;
    /** Why it paused itself, and what the owner can do. */
    pauseMessage: string | null;
    /** Null while it is active. */
    pauseReason: ColumnTypes['schedules.pauseReason'] | null;
    readsListId: string | null;
    seq: GeneratedAlways<number>;
    /** The body of the request that each run makes. */
    settings: Json<ColumnTypes['schedules.settings']>;
    /** No run that was due up to this time is still owed. */
    settledThrough: Date;
    /** When a run was last skipped, unless another has started since. */
    skippedAt: Date | null;
    /** When Temporal was told of its last pause or resume. Null until then. */
    statusSentAt: Date | null;
    /** The id of its Temporal Schedule. */
    temporalId: string;
    tenantId: string;
    type: ColumnTypes['schedules.type'];
  };
  sourceMarks: {
    /** A digest of what was read to its end: the account, the query and the rules. */
    key: string;
    listId: string;
    readAt: Date;
    /** How many results LinkedIn counted at the last look. */
    total: number | null;
  };
  sourcePeople: {
    /** The row that they get if their profile matches. Null if no profile had to be read. */
    facts: OptionalJson<ColumnTypes['sourcePeople.facts'] | null>;
    jobId: string;
    outcome: ColumnTypes['sourcePeople.outcome'];
    /** Null for someone who was erased before the source met them. */
    personId: string | null;
    seq: GeneratedAlways<number>;
  };
  sqlUsers: {
    createdAt: Date;
    /** A name and not a reference, because a dump of the database does not contain roles. */
    role: string;
    tenantId: string;
  };
  tenants: {
    bookkeepingDays: number | null;
    createdAt: Date;
    id: string;
    name: string;
    /** When a restore was detected. Set for as long as writes are held because of it. */
    restoredAt: Date | null;
    retentionDays: number | null;
    sandbox: boolean;
    seq: GeneratedAlways<number>;
    writesHeld: Generated<boolean>;
  };
  unreadAnswers: {
    accountId: string;
    error: string;
    operation: ColumnTypes['unreadAnswers.operation'];
    seenAt: Date;
    shape: OptionalJson<ColumnTypes['unreadAnswers.shape'] | null>;
    status: number;
    strategy: string;
  };
  webhooks: {
    /** Null unless the owner chose. The default depends on the URL, which is encrypted. */
    acceptRedirects: boolean | null;
    accountId: string | null;
    active: Generated<boolean>;
    createdAt: Date;
    disabledReason: string | null;
    events: ColumnTypes['webhooks.events'];
    failingSince: Date | null;
    format: Generated<ColumnTypes['webhooks.format']>;
    id: string;
    name: string | null;
    oldSecretUntil: Date | null;
    sealedOldSecret: string | null;
    sealedSecret: string | null;
    /** Null if it was encrypted with a key that is lost. */
    sealedUrl: string | null;
    seq: GeneratedAlways<number>;
    tenantId: string;
    updatedAt: Date;
  };
}
