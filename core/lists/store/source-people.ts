import { sql } from 'kysely';
import type { PersonRef } from '../../people/person.js';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import type { SourceOutcome } from '../collect.js';
import type { LeadFacts } from '../lead.js';

// Everyone whom a running source has met, once each. The rows go when the job ends.

export interface SourcePerson {
  /** Null for someone who is erased. */
  personId: string | null;
  outcome: SourceOutcome;
  facts?: Partial<LeadFacts>;
}

type Tally = Partial<Record<SourceOutcome, number>>;

export async function findMet(db: Db, jobId: string, personIds: readonly string[]): Promise<Set<string>> {
  const { rows } = await sql<{ personId: string }>`
    select person_id from source_people where job_id = ${jobId} and person_id = any(${personIds})`.execute(
    db,
  );
  return new Set(rows.map(({ personId }) => personId));
}

export async function addSourcePeople(tx: Tx, jobId: string, people: readonly SourcePerson[]): Promise<void> {
  if (people.length === 0) return;
  await sql`
    insert into source_people (job_id, person_id, outcome, facts)
    select ${jobId}, * from json_to_recordset(${JSON.stringify(people)}) as given("personId" uuid, outcome text, facts jsonb)`.execute(
    tx.db,
  );
}

/** Gives candidates the fields that they lack. One who came from another post is left alone, as a row of the list is. */
export async function addCandidateFields(
  tx: Tx,
  jobId: string,
  more: readonly { personId: string; fields: Record<string, string> }[],
): Promise<void> {
  await sql`
    update source_people set facts = jsonb_set(facts, '{fields}', fields || (facts->'fields'))
    from json_to_recordset(${JSON.stringify(more)}) as given("personId" uuid, fields jsonb)
    where job_id = ${jobId} and person_id = "personId" and outcome = 'unread' and facts->'fields'->'postUrl' = fields->'postUrl'`.execute(
    tx.db,
  );
}

export type Candidate = PersonRef & { seq: number; personId: string; facts: Partial<LeadFacts> };

export async function findNextCandidate(db: Db, jobId: string): Promise<Candidate | undefined> {
  const { rows } = await sql<Candidate>`
    select source_people.seq, person_id, facts, public_id, member_id, sales_nav_id
    from source_people join people on people.id = person_id
    where job_id = ${jobId} and source_people.outcome = 'unread' order by source_people.seq limit 1`.execute(
    db,
  );
  return rows[0];
}

export async function settleCandidate(
  tx: Tx,
  jobId: string,
  seq: number,
  outcome: SourceOutcome,
): Promise<void> {
  await sql`update source_people set outcome = ${outcome} where job_id = ${jobId} and seq = ${seq} and outcome = 'unread'`.execute(
    tx.db,
  );
}

/** The candidates who have cost a read or will, and are not on the list. */
export async function countUnaddedCandidates(db: Db, jobId: string): Promise<number> {
  const { rows } = await sql<{ count: number }>`
    select count(*) from source_people where job_id = ${jobId} and facts is not null and outcome <> 'added'`.execute(
    db,
  );
  return rows[0]?.count ?? 0;
}

export async function readTally(db: Db, jobId: string): Promise<Tally> {
  const { rows } = await sql<{ outcome: SourceOutcome; count: number }>`
    select outcome, count(*) from source_people where job_id = ${jobId} group by outcome`.execute(db);
  return Object.fromEntries(rows.map(({ outcome, count }) => [outcome, count]));
}

export async function forgetSourcePeople(tx: Tx, jobId: string): Promise<void> {
  await tx.db.deleteFrom('sourcePeople').where('jobId', '=', jobId).execute();
}
