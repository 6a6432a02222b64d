import { ACCOUNTS, type Person } from '../world/cast.js';
import type { Fact } from '../world/facts.js';
import type { Finding } from '../world/finding.js';
import { readTag } from '../world/texts.js';
import { campaignOf, ON_ITS_WAY_MS } from './evidence.js';
import { type Lead, latestOf, type Survey } from './survey.js';

// Promises 1 and 5: nothing is dropped silently, and no lead ends for a reason that is not so.

interface Ending {
  lead: Lead;
  person: Person;
  campaign: Fact<'campaign'>;
  at: number;
}

type Check = (survey: Survey, ending: Ending) => boolean;

const WRITES = ['invite', 'send_message', 'follow', 'like', 'comment', 'accept_invitation'];

/** A connection that is only moments old may have come after the last look. */
const wasNoConnection: Check = ({ relations }, { lead, person, at }) =>
  !lead.sender ||
  (relations[ACCOUNTS[lead.sender].member].connectedAt.get(person) ?? at) > at - 1.5 * ON_ITS_WAY_MS;

const hasWritten: Check = ({ past }, { person }) => past.last('wrote', { person }) !== undefined;

const wasMarked =
  (outcome: string): Check =>
  ({ past }, { person, campaign }) =>
    campaign.tenant === 'home' && past.last('marked', { person, outcome }) !== undefined;

const isElsewhere: Check = ({ past }, { campaign, person }) =>
  past
    .all('campaign', { tenant: campaign.tenant })
    .some((other) => other !== campaign && past.enteredAt(other, person));

/** Anything counts that reached them or may have, and so does a write that had yet to be refused. */
const mayHaveBeenReached: Check = ({ past, deeds, requests }, { person, at, campaign }) =>
  deeds.some(({ people }) => people.includes(person)) ||
  past.last('byHand', { person }) !== undefined ||
  past.last('importedInvitation', { person }) !== undefined ||
  past.all('order', { action: 'visit' }).some(({ people }) => people.includes(person)) ||
  past
    .all('campaign')
    .some((other) => other !== campaign && other.steps.includes('visit') && past.enteredAt(other, person)) ||
  requests.some(
    (request) =>
      WRITES.includes(request.operation) &&
      (request.person ?? person) === person &&
      (request.status === 0 || request.status >= 500 || request.at > at - ON_ITS_WAY_MS),
  );

const gotEveryMessage: Check = ({ past, deeds }, { campaign, person }) =>
  past.wasRearranged(campaign) ||
  campaign.steps.every(
    (type, step) =>
      type !== 'message' ||
      deeds.some(({ text, people }) => {
        const tag = readTag(text);
        return people.includes(person) && tag?.tag === campaign.tag && tag.step === step;
      }),
  );

/** For a lead's reason, or else its status, whether it is true. One that is not here is taken on trust. */
const IS_TRUE: Record<string, Check> = {
  completed: gotEveryMessage,
  not_accepted: wasNoConnection,
  not_connected: wasNoConnection,
  replied: hasWritten,
  has_replied: hasWritten,
  not_interested: wasMarked('not_interested'),
  meeting: wasMarked('meeting'),
  recently_contacted: mayHaveBeenReached,
  in_other_campaign: isElsewhere,
  duplicate: ({ campaigns }, { campaign, lead }) =>
    campaigns.some(
      ({ fact, leads }) =>
        fact === campaign &&
        leads.some(({ person, reason }) => person === lead.person && reason !== 'duplicate'),
    ),
  do_not_contact: ({ past }, { person, campaign }) =>
    campaign.tenant === 'home' &&
    (past.last('erased', { person }) !== undefined ||
      [person, ...past.all('hired', { person }).map(({ company }) => company)].some((target) =>
        past.last('banned', { target }),
      )),
  owner_wrote: ({ past, deeds }, { person, campaign }) =>
    past.last('byHand', { person, what: 'message' }) !== undefined ||
    deeds.some(
      (deed) =>
        deed.text &&
        deed.people.includes(person) &&
        (campaignOf(deed) !== campaign || past.isForgotten(deed.at)),
    ),
  // Without a fault, LinkedIn refuses only a message after an InMail, and an invitation to someone who has just connected or is locked out.
  action_failed: (survey, ending) => {
    const { lead, person } = ending;
    const relations = lead.sender && survey.relations[ACCOUNTS[lead.sender].member];
    if (!lead.sender || !relations || survey.past.hadFaults(lead.sender)) return true;
    if (survey.past.last('erased', { person })) return true;
    if (survey.past.all('order', { isInMail: true }).some(({ people }) => people.includes(person)))
      return true;
    return (
      relations.withdrawn.includes(person) ||
      (relations.connectedAt.has(person) && wasNoConnection(survey, ending))
    );
  },
};

function judgeLeads(survey: Survey): Finding[] {
  return survey.campaigns.flatMap(({ fact: campaign, leads }) =>
    leads.flatMap((lead) => {
      const { person, endedAt, status, reason, message } = lead;
      if (!person || !endedAt) return [];
      const [at, said] = [Date.parse(endedAt), reason ?? status];
      if (IS_TRUE[said]?.(survey, { lead, person, campaign, at }) ?? true) return [];
      const detail = `${person} in ${campaign.tag} with ${lead.sender} is ${status}: ${message}`;
      return { kind: `stale: a lead ended as ${said}, which is not so`, detail, at, person };
    }),
  );
}

/** A direct text that is said to be sent is in the log, and one that is said not to be is not. */
function judgeOrders({ past, actions, deeds }: Survey): Finding[] {
  // A retry has the same text, so only the last action that was made of a text answers for it.
  const lastByTag = new Map(past.all('order').flatMap((order) => (order.id ? [[order.tag, order]] : [])));
  return [...lastByTag.values()].flatMap(({ id, tag, action: type, people: [person] }) => {
    const { status, endedAt } = latestOf(actions, id) ?? {};
    const sent = deeds.find(({ text }) => readTag(text)?.tag === tag);
    const isJudged =
      endedAt && ['send', 'comment', 'post'].includes(type) && !(sent && past.isForgotten(sent.at));
    if (!isJudged || (status === 'completed') === (sent !== undefined)) return [];
    const kind = `twice: an action is ${status}, and was ${sent ? '' : 'not '}sent`;
    return { kind, detail: tag, at: Date.parse(endedAt), person };
  });
}

export function judgeEndings(survey: Survey): Finding[] {
  return [...judgeLeads(survey), ...judgeOrders(survey)];
}
