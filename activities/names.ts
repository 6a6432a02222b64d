// Every activity of a job, grouped by risk. Each name is that of a function in definitions.ts. The worker registers these
// lists, and workflows load them too, so this file imports nothing.

/** Steps that change nothing on LinkedIn, so Temporal may repeat them. */
export const READS = [
  // Accounts
  'checkSession',
  'tryStrategies',
  // Actions
  'findPostAuthor',
  'identifyPerson',
  'resolveBan',
  'countPendingInvitations',
  'visitProfile',
  'findSentMessage',
  'findSentInvitation',
  'confirmWithdrawal',
  'confirmAcceptance',
  'confirmIgnoring',
  // Crawls
  'readNextHits',
  'readNextConnections',
  'visitNextProfile',
  // Dossiers
  'readCompanyPage',
  'readOpenJobs',
  'readCompanyPosts',
  'readStaffPage',
  'readLeaderProfile',
  'readSharedConnections',
  // The inbox
  'pollInbox',
  'listConversations',
  'readNewMessages',
  'readOlderMessages',
  // Lists
  'matchOwnConnections',
  'collectSearchPage',
  'findSavedByName',
  'collectSalesPage',
  'findNewPosts',
  'collectCommenters',
  'collectReactors',
  'findPostThread',
  'collectInvitersPage',
  'readEmployer',
  'collectEmployeesPage',
  'collectOwnConnections',
  'collectTheirConnections',
  'readCandidate',
  'readListedProfile',
  // Lookups
  'readProfile',
  'searchPeople',
  'readInvitations',
  'readConnections',
  'readMemberPosts',
  'readCompany',
  'searchCompanies',
  'searchJobs',
  'readSavedInSales',
  'findMatches',
  'readJobPosting',
  'lookUpBan',
  // Outreach
  'readLeadProfile',
  'checkInvitation',
  'checkAcceptance',
] as const;

/** Steps that cannot be taken back. */
export const WRITES = [
  'sendMessage',
  'sendInvitation',
  'withdrawInvitation',
  'acceptInvitation',
  'ignoreInvitation',
  'markConversationRead',
  'followPerson',
  'likePost',
  'commentOnPost',
  'publishPost',
] as const;

/** Activities that only touch Postgres. */
export const TRANSACTIONS = [
  // Any job
  'noteWait',
  'completeJob',
  'cancelJob',
  'failJob',
  // Accounts
  'openDiagnosis',
  'finishDiagnosis',
  // Actions
  'readAction',
  'queueAgain',
  'giveUpSending',
  'markUnconfirmed',
  'finishAction',
  // Crawls
  'openCrawl',
  'judgeCrawlAgain',
  'finishCrawl',
  // Dossiers
  'openDossier',
  'recordFailedSection',
  'finishDossier',
  // The inbox
  'openInbox',
  'finishSync',
  // Lists
  'openOwnConnections',
  'openSearch',
  'finishSearch',
  'openSalesSearch',
  'finishSalesSearch',
  'openPost',
  'closePost',
  'finishPost',
  'openInviters',
  'finishInviters',
  'openEmployees',
  'finishEmployees',
  'openConnectionMap',
  'finishConnectionMap',
  'openCandidates',
  'openProfileBatch',
  'listChangedJobs',
  'finishProfileBatch',
  // Outreach
  'admitLeads',
  'brakeCampaign',
  'finishCampaign',
  'openLead',
  'readLead',
  'moveLead',
  'draftAction',
  'testLeadField',
  'announceStep',
  'askQuestion',
  'timeOutQuestion',
  'finishLead',
] as const;

export type StepName = (typeof READS)[number] | (typeof WRITES)[number];
