// What becomes of the people whom a source finds. Every source goes through here, one-off or recurring.
import { inputOf } from '../jobs/inputs.js';
import { type Job, updateJob } from '../jobs/store/jobs.js';
import { judgeOf } from '../people/match/judge.js';
import { hasProfileRules } from '../people/match/rules.js';
import type { Profile } from '../people/person.js';
import type { Person } from '../people/store/people.js';
import { findProfiles } from '../people/store/profiles.js';
import type { Db } from '../store/database.js';
import type { Tx } from '../store/store.js';
import { DAY } from '../time.js';
import { mainPosition } from '../wording/main-position.js';
import { SOURCE_KINDS, type SourceOutcome } from './collect.js';
import type { LeadFacts } from './lead.js';
import { addFoundLeads } from './lists.js';
import { findRemoved } from './store/removals.js';
import { findListed } from './store/rows.js';
import { countUnaddedCandidates } from './store/source-people.js';

export interface Found {
  person: Person;
  /** The row that they get. */
  facts: Partial<LeadFacts>;
}

/** Long enough for a weekly search to get through all its hits before it reads those again whom it has refused. */
const REUSE_PROFILES_MS = 90 * DAY;

function judgesProfiles(job: Job): boolean {
  return hasProfileRules(inputOf(job, ...SOURCE_KINDS).match ?? {});
}

/** How much of `maxResults` a source has used. A profile that it must read counts too, so the limit also bounds the reads. */
export async function countTaken(db: Db, job: Job): Promise<number> {
  return job.done + (judgesProfiles(job) ? await countUnaddedCandidates(db, job.id) : 0);
}

function withJobIn(profile: Profile | undefined, facts: Found['facts']): Found['facts'] {
  const position = facts.company ? undefined : mainPosition(profile);
  return position ? { ...facts, company: position.companyName, title: position.title } : facts;
}

/** Adds those to the job's list who are new to it and match its rules, and gives each person's outcome by their id. */
export async function siftPeople(
  tx: Tx,
  job: Job,
  found: readonly Found[],
): Promise<Map<string, SourceOutcome>> {
  const { listId, match } = inputOf(job, ...SOURCE_KINDS);
  const people = found.map(({ person }) => person);
  const personIds = people.map(({ id }) => id);
  const listed = await findListed(tx.db, listId, personIds);
  const removed = await findRemoved(tx.db, listId, people);
  const profiles = await findProfiles(
    tx.db,
    judgesProfiles(job) ? personIds : [],
    new Date(tx.now.getTime() - REUSE_PROFILES_MS),
  );
  const judge = match && judgeOf(match, tx.now);

  function refusalOf({ id, headline }: Person): SourceOutcome | undefined {
    if (removed.has(id)) return 'removed';
    if (judge?.(headline, profiles.get(id)).refusal) return 'no_match';
    if (!judgesProfiles(job) || profiles.has(id)) return undefined;
    return listed.has(id) ? 'already_listed' : 'unread';
  }

  const refusals = new Map(people.map((person) => [person.id, refusalOf(person)]));
  // Those whom the list has are offered too, so that a crawl does not take back a row that this source would have added.
  const leads = found
    .filter(({ person }) => !refusals.get(person.id))
    .map(({ person, facts }) => ({ ...withJobIn(profiles.get(person.id), facts), personId: person.id }));
  const added = await addFoundLeads(tx, listId, leads);
  const done = job.done + added.size;
  updateJob(tx, job, { done, total: Math.max(job.total, done) });
  return new Map(
    [...refusals].map(([id, refusal]) => [id, refusal ?? (added.has(id) ? 'added' : 'already_listed')]),
  );
}
