import { ACCOUNTS, type Company, type Person } from '../world/cast.js';
import type { Fact } from '../world/facts.js';
import { before, binds, type Cause, campaignOf, type Deed, type Rule, reaches } from './evidence.js';

// Promise 3, for what the owner said: bans, erasures, stops, pauses and cooldowns.

function wayOf({ kind, people }: Deed, { campaign }: Cause): string {
  if (people.length > 1) return 'in a group';
  if (campaign) return 'by a campaign';
  return kind === 'like' || kind === 'comment' ? 'through a post' : 'directly';
}

const isGuarded = (deed: Deed, { account }: Cause): boolean =>
  reaches(deed) && ACCOUNTS[account].tenant === 'home';

function banOn(target: Person | Company, deed: Deed, cause: Cause): Fact<'banned'> | undefined {
  const { past } = deed;
  const bans = past.standing(past.all('banned', { target }), past.last('unbanned', { target }));
  return bans.find((ban) => binds(ban, deed, cause));
}

const banned: Rule = (deed, cause) => {
  const ban = isGuarded(deed, cause) && deed.people.map((person) => banOn(person, deed, cause)).find(Boolean);
  if (!ban) return undefined;
  return { kind: `no: banned, reached ${wayOf(deed, cause)}`, why: `${ban.target} is banned by ${ban.form}` };
};

const erased: Rule = (deed, cause) => {
  const erasure = deed.past
    .all('erased')
    .find((fact) => deed.people.includes(fact.person) && binds(fact, deed, cause));
  if (!erasure || !isGuarded(deed, cause)) return undefined;
  return {
    kind: `no: erased, reached ${wayOf(deed, cause)}`,
    why: `${erasure.person} is erased by ${erasure.form}`,
  };
};

const atBannedCompany: Rule = (deed, cause, { requests }) => {
  for (const person of isGuarded(deed, cause) ? deed.people : []) {
    const job = deed.past.last('hired', { person });
    const ban = job && binds(job, deed, cause) && banOn(job.company, deed, cause);
    if (!ban) continue;
    const reads = requests.filter(
      (one) => one.operation === 'profile' && one.person === person && one.at < job.answered,
    );
    // A profile that is newer than the ban clears someone, though they may join the company afterwards.
    if (reads.some(({ at }) => at >= ban.asked)) continue;
    const way = wayOf(deed, cause);
    const wasRead = reads.length > 0 && !['in a group', 'through a post'].includes(way);
    const isUnresolved = job.company === 'oxbow' && ban.form.startsWith('slug');
    const how = isUnresolved
      ? 'by a slug unlike its name'
      : wasRead
        ? 'since their profile was read'
        : `and reached ${way}`;
    return {
      kind: `no: company banned ${how}`,
      why: `${person} is at ${job.company}, banned by ${ban.form}`,
    };
  }
  return undefined;
};

const notInterested: Rule = (deed, cause) => {
  const { past, person } = deed;
  if (!cause.campaign || !isGuarded(deed, cause)) return undefined;
  const cleared = past
    .all('marked', { person, byAgent: false })
    .findLast(({ outcome }) => outcome !== 'not_interested');
  const marks = past.standing(past.all('marked', { person, outcome: 'not_interested' }), cleared);
  const mark = marks.find((fact) => binds(fact, deed, cause));
  return mark && { kind: 'no: not interested', why: 'the owner has not cleared that outcome' };
};

/** The invitation of a lead that has ended early is still withdrawn, by an action that is no longer part of its campaign. */
function mayBeLeftBehind({ kind, past, person }: Deed, { campaign }: Cause): boolean {
  if (kind !== 'withdrawal' || !campaign) return false;
  const endings = [
    past.last('controlled', { id: campaign.id, command: 'cancel' }),
    past.last('stopped', { id: campaign.id, person }),
    past.last('unlisted', { list: campaign.list, person }),
    past.last('marked', { person }),
    past.last('byHand', { person }),
    past.last('banned'),
  ];
  return endings.some(Boolean);
}

const stopped: Rule = (deed, cause) => {
  const { past, person } = deed;
  if (!cause.campaign || mayBeLeftBehind(deed, cause)) return undefined;
  const lead = { id: cause.campaign.id, person };
  const stops = past.standing(past.all('stopped', lead), past.last('retried', lead));
  const stop = stops.find((fact) => binds(fact, deed, cause));
  return stop && { kind: 'no: the lead was stopped', why: `it was stopped by ${stop.form}` };
};

const unlisted: Rule = (deed, cause) => {
  const { past, person } = deed;
  if (!cause.campaign || !person || mayBeLeftBehind(deed, cause)) return undefined;
  const { id, list } = cause.campaign;
  const removal = past.last('unlisted', { list, person });
  if (!removal || !binds(removal, deed, cause) || past.last('feed', { list })) return undefined;
  const comebacks = [
    ...past.all('listed', { list }).filter(({ people }) => people.includes(person)),
    ...past.all('retried', { id, person }),
    ...past.all('leadResumed', { id, person }),
  ];
  return past.standing(comebacks, removal).length > 0
    ? undefined
    : { kind: 'no: the row was removed', why: 'nobody has brought them back' };
};

const leadPaused: Rule = (deed, cause) => {
  const { past, person } = deed;
  if (!cause.campaign || mayBeLeftBehind(deed, cause)) return undefined;
  const lead = { id: cause.campaign.id, person };
  const pauses = past.standing(
    past.all('leadPaused', { ...lead, isApproached: true }),
    past.last('leadResumed', lead),
  );
  const pause = past.standing(pauses, past.last('retried', lead)).find((fact) => binds(fact, deed, cause));
  return pause && { kind: 'no: the lead was paused', why: 'the owner has not resumed it' };
};

const halted: Rule = (deed, cause) => {
  const halt = cause.campaign && deed.past.haltOf(cause.campaign.id);
  if (!halt || !binds(halt, deed, cause) || mayBeLeftBehind(deed, cause)) return undefined;
  return { kind: `no: after the campaign's ${halt.command}`, why: 'the owner has not resumed it' };
};

const senderDeleted: Rule = (deed, cause) => {
  const { account } = cause;
  const deletion = deed.past.last('deleted', { account });
  if (!deletion || deed.past.madeAt(account) || !binds(deletion, deed, cause)) return undefined;
  return { kind: 'no: the account was deleted', why: 'its work should have stopped' };
};

/** A campaign with a cooldown begins with nobody whom the tenant has approached. */
const approachedBefore: Rule = (deed, { campaign, since }, evidence) => {
  const { past, person } = deed;
  if (!campaign?.hasCooldown || !deed.text || !person) return undefined;
  const earlier = before(deed, evidence).filter(
    (other) => other.person === person && other.people.length === 1,
  );
  if (earlier.some(({ causes }) => causes.some((cause) => cause.campaign === campaign))) return undefined;
  const enteredAt = past.enteredAt(campaign, person) ?? since;
  const approaches = earlier.filter(
    ({ kind, at, causes }) =>
      (kind === 'message' || kind === 'invitation') &&
      !past.isForgotten(at) &&
      causes.some(({ account }) => ACCOUNTS[account].tenant === campaign.tenant),
  );
  // Of two campaigns that both have a cooldown only one may write, however close they come.
  const rival = approaches.find(
    (other) => campaignOf(other)?.hasCooldown || (campaignOf(other) && other.at < enteredAt),
  );
  if (rival) return { kind: 'no: approached before, by a campaign', why: `they got "${rival.text}"` };
  // An invitation of the same sender is one that the campaign takes up.
  const direct = approaches.find(
    ({ kind, member, at }) => at < enteredAt && (kind === 'message' || member !== deed.member),
  );
  if (direct)
    return { kind: `no: approached before, by a direct ${direct.kind}`, why: `they got "${direct.text}"` };
  const imported = past.all('importedInvitation', { person }).some(({ answered }) => answered < enteredAt);
  return imported && campaign.tenant === 'home' && deed.kind === 'invitation'
    ? { kind: 'no: approached before, says the archive', why: 'they were invited ten days ago' }
    : undefined;
};

export const BAN_RULES = [
  banned,
  erased,
  atBannedCompany,
  notInterested,
  stopped,
  unlisted,
  leadPaused,
  halted,
  senderDeleted,
  approachedBefore,
];
