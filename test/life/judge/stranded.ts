import { ACCOUNTS, type Account, type Person } from '../world/cast.js';
import type { Finding } from '../world/finding.js';
import { type Campaign, type Lead, latestOf, type Survey } from './survey.js';
import { faultOfWait, isSpent } from './waits.js';

/** Something that is wrong unless it passes. With `soon` it is about to. */
export type Complaint = Omit<Finding, 'at'> & { soon?: boolean };

const isOpen = (status: string | undefined): boolean => status === 'running' || status === 'paused';

function aboutWait(fault: string | undefined, what: string, detail: string, person?: Person): Complaint[] {
  return fault ? [{ kind: `stranded: ${what} ${fault}`, detail, person, soon: fault === 'soon' }] : [];
}

function canWork({ past }: Survey, account: Account): boolean {
  return past.isSignedIn(account) && !past.paceOf(account).closed && !past.holdOn(ACCOUNTS[account].tenant);
}

/** Whoever may have had dealings with a sender that is gone can wait, for any reason that they give. */
function isTiedToDeleted({ past, requests, relations }: Survey, { fact }: Campaign, person: Person): boolean {
  const deleted = past.sendersEver(fact).filter((account) => !past.sendersLeft(fact).includes(account));
  return deleted.some((account) => {
    const { member } = ACCOUNTS[account];
    const { connectedAt, sent } = relations[member];
    const tries = requests.filter((request) => request.member === member && request.method === 'POST');
    return (
      connectedAt.has(person) ||
      sent.includes(person) ||
      tries.some((request) => (request.person ?? person) === person)
    );
  });
}

/** A lead may stay in the queue only while no sender could do its first write. */
function queuedFault(survey: Survey, { fact, leads }: Campaign, person: Person): string | undefined {
  if (survey.past.wasRearranged(fact)) return undefined;
  const senders = survey.past.sendersLeft(fact);
  const relationsOf = (account: Account): Survey['relations']['ann'] =>
    survey.relations[ACCOUNTS[account].member];
  const knowing = senders.filter(
    (account) => relationsOf(account).connectedAt.has(person) || relationsOf(account).sent.includes(person),
  );
  const hasRoom = (account: Account): boolean => {
    if (!canWork(survey, account)) return false;
    if (fact.steps.includes('follow') && isSpent(survey, account, 'engagementsPerDay')) return false;
    return relationsOf(account).connectedAt.has(person) || !fact.steps.includes('invite')
      ? !isSpent(survey, account, 'messagesPerDay')
      : !isSpent(survey, account, 'invitationsPerDay', 'invitationsPerWeek', 'pendingInvitations');
  };
  const isFree = knowing.length > 0 ? knowing.every(hasRoom) : senders.some(hasRoom);
  if (!isFree || leads.some(({ waiting }) => waiting?.reason === 'retry')) return undefined;
  const isConnection = knowing.some((account) => relationsOf(account).connectedAt.has(person));
  if (!isConnection) return 'stranded: a lead is queued though a sender has room';
  return fact.steps.includes('message') ? 'stranded: a connection is queued behind strangers' : undefined;
}

function aboutLead(
  survey: Survey,
  campaign: Campaign,
  { status, sender, waiting, person }: Lead,
): Complaint[] {
  const { fact, progress } = campaign;
  const detail = `${person} in ${fact.tag} is ${status} with ${sender}, waiting ${JSON.stringify(waiting)}`;
  if (status === 'queued' || !sender || !survey.past.sendersLeft(fact).includes(sender)) {
    if (!waiting) return aboutWait('neither moves nor says why', 'a lead', detail, person);
    const mayMove = person && progress?.status === 'running' && !isTiedToDeleted(survey, campaign, person);
    const kind = mayMove && queuedFault(survey, campaign, person);
    return kind ? [{ kind, detail, person }] : [];
  }
  const fault = faultOfWait(waiting, survey, { account: sender, person, campaign: fact, id: fact.id });
  if (fault !== 'waits for acceptance, which is not so') return aboutWait(fault, 'a lead', detail, person);
  const hasAccepted = person && survey.relations[ACCOUNTS[sender].member].connectedAt.has(person);
  const kind = `stale: a lead waits for an invitation that ${hasAccepted ? 'was accepted' : 'is not open'}`;
  return [{ kind, detail, person }];
}

function aboutMissing({ past }: Survey, { fact, progress, leads }: Campaign): Complaint[] {
  if (progress?.status === 'cancelled') return [];
  // A campaign that has completed takes up no lead that its list gets later, even if it runs again for a resumed one.
  const takesMore = isOpen(progress?.status) && !past.last('leadResumed', { id: fact.id, afterReply: true });
  const listings = past
    .all('listed', { list: fact.list })
    .filter(({ asked }) => takesMore || asked < fact.asked);
  return [...new Set(listings.flatMap(({ people }) => people))]
    .filter((person) => !leads.some((lead) => lead.person === person))
    .filter((person) => !(fact.tenant === 'home' && past.last('erased', { person })))
    .filter((person) => !past.last('unlisted', { list: fact.list, person }))
    .map((person) => ({
      kind: 'stranded: a lead has vanished',
      detail: `${person} is not in ${fact.tag}`,
      person,
    }));
}

function aboutCampaign(survey: Survey, campaign: Campaign): Complaint[] {
  const { fact, progress, leads } = campaign;
  const detail = `${fact.tag} is ${JSON.stringify(progress)}`;
  if (survey.past.sendersLeft(fact).length === 0) {
    const hasFormerSender = fact.senders.some((one) => (survey.past.madeAt(one) ?? Infinity) < fact.asked);
    return hasFormerSender && !progress
      ? [{ kind: "stranded: a former sender's campaign is gone", detail }]
      : [];
  }
  if (!progress || progress.status === 'failed')
    return [{ kind: 'stranded: a campaign is gone or failed', detail }];
  // A Temporal that was not restored remembers a cancellation.
  if (progress.status === 'cancelled' && !survey.past.haltOf(fact.id) && !survey.past.last('restored'))
    return [{ kind: 'stranded: a campaign was cancelled by nobody', detail }];
  const open = leads.filter(
    ({ endedAt, status }) => !endedAt && (status !== 'queued' || isOpen(progress.status)),
  );
  const isFed =
    survey.past.schedules().some(({ fills }) => fills === fact.list) ||
    survey.feeds.some((feed) => feed.fact.list === fact.list && isOpen(feed.progress?.status));
  const isIdle =
    progress.status === 'running' && (!progress.waiting || (open.length === 0 && !fact.keepOpen && !isFed));
  return [
    ...open.flatMap((lead) => aboutLead(survey, campaign, lead)),
    ...aboutMissing(survey, campaign),
    ...(isIdle ? [{ kind: 'stranded: a campaign neither moves nor ends', detail }] : []),
  ];
}

function aboutOtherWork(survey: Survey): Complaint[] {
  const actions = survey.past.all('order').flatMap(({ id, tag, account, people: [person] }) => {
    const action = latestOf(survey.actions, id);
    if (!id || !action || action.endedAt) return [];
    const detail = `${tag} is ${action.status}, waiting ${JSON.stringify(action.waiting)}`;
    return aboutWait(
      faultOfWait(action.waiting, survey, { id: action.id, account, person }),
      'an action',
      detail,
      person,
    );
  });
  const feeds = survey.feeds.flatMap(({ fact: { id, account }, progress }) =>
    progress && isOpen(progress.status)
      ? aboutWait(faultOfWait(progress.waiting, survey, { id, account }), 'a job', JSON.stringify(progress))
      : [],
  );
  return [...actions, ...feeds];
}

/** Each account's sent list has just been read. */
function aboutPendingCounts({ past, usage, relations }: Survey): Complaint[] {
  return past.signedIn().flatMap((account) => {
    const [counted, open] = [
      usage[account]?.pendingInvitations?.used ?? 0,
      relations[ACCOUNTS[account].member].sent,
    ];
    const detail = `${account} counts ${counted}, and LinkedIn has ${open.length}`;
    return counted > open.length
      ? { kind: 'stale: an invitation that is gone counts as pending', detail }
      : [];
  });
}

function aboutErased({ past, stored }: Survey): Complaint[] {
  return past
    .all('erased', { couldAsk: true })
    .filter(
      ({ person, answered }) =>
        answered < Infinity && stored.includes(person) && past.signedIn('home').length > 0,
    )
    .map(({ person, form }) => ({
      kind: 'no: erased, and still stored',
      detail: `${person}, erased by ${form}`,
      person,
    }));
}

function aboutEtas({ campaigns, feeds }: Survey): Complaint[] {
  return [...campaigns, ...feeds].flatMap(({ progress }) => {
    const isTooEarly = progress?.eta && progress.eta < (progress.waiting?.until ?? '');
    return isTooEarly
      ? { kind: 'stale: a job ends before its next step', detail: JSON.stringify(progress) }
      : [];
  });
}

export function complaintsOf(survey: Survey): Complaint[] {
  return [
    ...survey.campaigns.flatMap((campaign) => aboutCampaign(survey, campaign)),
    ...aboutOtherWork(survey),
    ...aboutPendingCounts(survey),
    ...aboutErased(survey),
    ...aboutEtas(survey),
  ];
}
