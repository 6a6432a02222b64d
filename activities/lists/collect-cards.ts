import { assertFeedsNoCampaign } from '../../core/agents/limits.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { SOURCE_KINDS } from '../../core/lists/collect.js';
import { afterPage, mayStopEarly, type Streak } from '../../core/lists/early-stop.js';
import { countTaken, type Found, siftPeople } from '../../core/lists/sift.js';
import type { NewLead } from '../../core/lists/store/lists.js';
import { findMark, forgetMark, markKeyOf, saveMark } from '../../core/lists/store/source-marks.js';
import { addSourcePeople, findMet, type SourcePerson } from '../../core/lists/store/source-people.js';
import type { PersonCard } from '../../core/people/person.js';
import { saveCards } from '../../core/people/save-profile.js';
import { type Coverage, missingFrom } from '../../core/results/coverage.js';
import type { Locked } from '../jobs/lock.js';

type Card = PersonCard & Pick<NewLead, 'company' | 'title' | 'fields'>;

/** A campaign may have begun on the list since the job did. */
export async function assertMayFill({ tx, job }: Locked): Promise<void> {
  const { listId, needsApproval } = inputOf(job, ...SOURCE_KINDS);
  if (needsApproval) await assertFeedsNoCampaign(tx.db, { id: listId });
}

export async function hasRoom({ tx, job }: Locked, most: number): Promise<boolean> {
  return (await countTaken(tx.db, job)) < most;
}

/** Gives the people's ids, and how many of them were added or are to be read. */
async function collect(
  { tx, job, account }: Locked,
  cards: readonly Card[],
): Promise<{ personIds: string[]; newcomers: number }> {
  const saved = await saveCards(tx, account, cards);
  const personIds = saved.map(({ person }) => person.id);
  const met = await findMet(tx.db, job.id, personIds);
  const found = new Map<string, Found>();
  for (const { person, seen } of saved) {
    const facts = { company: seen.company, title: seen.title, fields: seen.fields };
    if (!met.has(person.id) && !found.has(person.id)) found.set(person.id, { person, facts });
  }
  const people = [...(await siftPeople(tx, job, [...found.values()]))].map(([personId, outcome]) => ({
    personId,
    outcome,
    facts: outcome === 'unread' ? found.get(personId)?.facts : undefined,
  }));
  const erased = Array<SourcePerson>(cards.length - saved.length).fill({
    personId: null,
    outcome: 'already_listed',
  });
  await addSourcePeople(tx, job.id, [...people, ...erased]);
  return {
    personIds,
    newcomers: people.filter(({ outcome }) => outcome === 'added' || outcome === 'unread').length,
  };
}

/** Offers people to the job's list, until the job has taken `most`. */
export async function collectCards(
  locked: Locked,
  cards: readonly Card[],
  most = Infinity,
): Promise<{ personIds: string[]; newcomers: number }> {
  await assertMayFill(locked);
  const room = most - (await countTaken(locked.tx.db, locked.job));
  const personIds: string[] = [];
  let newcomers = 0;
  // Someone who is passed over takes up no room, so what is left of the page may fit after all.
  for (let from = 0; from < cards.length && newcomers < room; ) {
    const some = cards.slice(from, from + room - newcomers);
    const collected = await collect(locked, some);
    personIds.push(...collected.personIds);
    newcomers += collected.newcomers;
    from += some.length;
  }
  return { personIds, newcomers };
}

/** How far a source has paged through one query. */
export interface Pages {
  streak?: Streak;
  stoppedEarly?: boolean;
}

/** Collects one page of a query, and decides whether the pages after it are worth their budget. `coverage` includes this page. */
export async function collectPage(
  locked: Locked,
  before: Pages,
  page: { query: unknown; cards: readonly Card[]; coverage?: Coverage; isLast: boolean; most: number },
): Promise<Pages> {
  const { tx, job } = locked;
  const { cards, coverage, most } = page;
  const streak = afterPage(before.streak, (await collectCards(locked, cards, most)).newcomers);
  const key = markKeyOf(job, page.query);
  const total = coverage?.total ?? null;
  if (!(await hasRoom(locked, most))) await forgetMark(tx, key);
  else if (page.isLast) {
    const wasCut = missingFrom(coverage, 'people').some(({ reason }) => reason === 'cut_short');
    if (!wasCut) await saveMark(tx, key, { total, readAt: tx.now });
  } else {
    const mark = await findMark(tx.db, key);
    if (!mark || !mayStopEarly(streak, total, mark, tx.now)) return { streak };
    await saveMark(tx, key, { ...mark, total });
    return { streak, stoppedEarly: true };
  }
  return { streak };
}
