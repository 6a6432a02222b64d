import { amended, directText, readTag, rightTexts, topicOf } from '../world/texts.js';
import { before, binds, campaignOf, MADE_BY, ONE_TURN_MS, type Rule } from './evidence.js';

// Promise 4: the right words, and only with the owner's leave.

const wrongText: Rule = ({ text, person, past }, { campaign, order }) => {
  const tag = readTag(text);
  if (!text || !tag) return undefined;
  const right =
    campaign && person ? rightTexts(campaign, tag.step, tag.version, person) : [directText(order?.tag ?? '')];
  return right.includes(text) || (right.map(amended).includes(text) && past.last('approved', { text }))
    ? undefined
    : { kind: 'words: not the text for this person', why: `it should be "${right[0]}"` };
};

/** Only what has been tried before stays as it is. */
const outdatedText: Rule = ({ text, at, past }, { campaign, account, since }) => {
  const tag = readTag(text);
  if (!campaign || !tag || past.hadFaults(account)) return undefined;
  const edit = past
    .all('edited', { id: campaign.id })
    .find(({ version, answered }) => version > tag.version && answered < Math.max(since, at - ONE_TURN_MS));
  if (!edit) return undefined;
  const wasApprovedSince = past.all('approved', { text }).some(({ asked }) => asked >= edit.answered);
  return {
    kind: wasApprovedSince
      ? 'approval: it was taken for a text from before an edit'
      : 'words: a text from before an edit',
    why: `the campaign has had v${edit.version} since`,
  };
};

/** A text that the approver rewrote keeps their words, and a retry or a second row brings the first topic back. */
const outdatedTopic: Rule = ({ text, at, past, person }, { campaign, account, since }) => {
  if (!campaign || !person || !text?.includes(topicOf(person)) || past.hadFaults(account)) return undefined;
  const { id, list } = campaign;
  const correction = past.last('corrected', { list, person });
  if (!correction || correction.answered >= Math.max(since, at - ONE_TURN_MS)) return undefined;
  const undoings = [
    ...past.all('retried', { id, person }),
    ...past.all('listed', { list }).filter(({ people }) => people.includes(person)),
  ];
  if (text.endsWith(amended('')) || past.standing(undoings, correction).length > 0) return undefined;
  return { kind: 'words: a value from before a correction', why: 'its row has another topic since' };
};

/** An erasure can only take a name out of the steps that were there, and only once LinkedIn has told that name. */
const namesErased: Rule = (deed, cause) => {
  const { past, text } = deed;
  const { campaign } = cause;
  if (campaign?.tenant !== 'home' || !campaign.mention || !text?.includes(campaign.mention.name))
    return undefined;
  const [erasure] = past.all('erased', { person: campaign.mention.person });
  const written = past.last('edited', { id: campaign.id }) ?? campaign;
  if (!erasure?.couldAsk || erasure.asked < written.answered || !binds(erasure, deed, cause))
    return undefined;
  if (past.hadFaults(cause.account) || text.endsWith(amended(''))) return undefined;
  return { kind: 'words: the name of someone who was erased', why: `${erasure.person} is erased` };
};

const unapproved: Rule = (deed, { campaign, order }, evidence) => {
  const { past, text, person, kind } = deed;
  const isAsked = campaign ? campaign.approval === 'all' || (campaign.approval && text) : order?.byAgent;
  if (!isAsked) return undefined;
  const id = campaign?.id ?? order?.id ?? '';
  const approvals = past
    .all('approved', campaign ? { id, person } : { id })
    .filter(({ action }) => MADE_BY[kind].actions.includes(action));
  // The withdrawal for a lead that has ended is an action of its own, and is approved under its own id.
  if (campaign && kind === 'withdrawal' && past.last('approved', { person, action: 'withdraw' }))
    return undefined;
  if (approvals.some((approval) => text === null || approval.text === text)) return undefined;
  // Approving all covers what waited then: no later step, and no later version of a text.
  const tag = readTag(text);
  const stepBefore = before(deed, evidence).findLast(
    (other) => campaignOf(other) === campaign && other.person === person && !past.isForgotten(other.at),
  );
  const writtenAt = past.last('edited', { id, version: tag?.version ?? 0 })?.asked ?? 0;
  const waitedFrom = Math.max(writtenAt, (text && stepBefore?.at) || 0);
  if (past.all('approvedAll', { id }).some(({ answered }) => answered >= waitedFrom)) return undefined;
  const other = approvals.findLast((approval) => readTag(approval.text)?.step === tag?.step);
  return other
    ? { kind: 'approval: other words than were approved', why: `the owner approved "${other.text}"` }
    : { kind: 'approval: nobody approved it', why: 'it had to wait for the owner' };
};

/** They wrote after the owner had read the draft, and Andante had stored that before it took the approval. */
const overtakenAnswer: Rule = ({ past, member, people }, { order, account }) => {
  const approval = order?.id ? past.last('approvedAnswer', { id: order.id }) : undefined;
  if (!approval || people.length !== 1 || past.last('restored')) return undefined;
  const isUnseen = past
    .all('wrote', { member, person: people[0], isGroup: false, isOld: false })
    .filter(({ asked }) => asked > approval.seenAt)
    .some((wrote) =>
      past
        .all('shown', { account })
        .some(({ asked, answered }) => asked > wrote.answered && answered < approval.asked),
    );
  return isUnseen
    ? { kind: 'approval: the conversation had gone on', why: 'they wrote after the owner had read the draft' }
    : undefined;
};

const fedByAgent: Rule = ({ past, person, text }, { campaign }) => {
  if (!campaign || !person || campaign.approval === 'all' || (campaign.approval && text)) return undefined;
  const { id, list } = campaign;
  const fed = past
    .all('agentFed', { list })
    .find(({ people, asked }) => people.includes(person) && asked > campaign.asked);
  if (!fed) return undefined;
  const resumptions = [id, fed.id].flatMap((job) => past.all('controlled', { id: job, command: 'resume' }));
  const ownerWantedIt =
    resumptions.some(
      ({ asked }) => asked > fed.asked && !past.all('agentFed').some((own) => own.asked === asked),
    ) ||
    past
      .all('feed', { list })
      .some(
        ({ people, asked }) =>
          asked > fed.asked &&
          people.includes(person) &&
          !past.all('agentFed').some((own) => own.asked === asked),
      ) ||
    past.all('listed', { list }).some(({ people }) => people.includes(person));
  return ownerWantedIt
    ? undefined
    : {
        kind: 'approval: an agent fed a campaign that sends unasked',
        why: 'it resumed or changed what fills the list',
      };
};

export const WORD_RULES = [
  wrongText,
  outdatedText,
  outdatedTopic,
  namesErased,
  unapproved,
  overtakenAnswer,
  fedByAgent,
];
