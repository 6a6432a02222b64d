import { completeErasure } from '../../core/erasure/erase.js';
import { done } from '../../core/jobs/answer.js';
import type { Turn } from '../../core/pacing/rhythm.js';
import { savePeople } from '../../core/people/identity.js';
import type { PersonRef } from '../../core/people/person.js';
import type { Ban } from '../../core/people/store/do-not-contact.js';
import {
  findBanToLookUp,
  findOutcomeToLookUp,
  saveLookup,
  saveOutcomeLookup,
} from '../../core/people/store/do-not-contact.js';
import { findPendingErasure, removePendingErasure } from '../../core/people/store/erased.js';
import { getPerson, type Person } from '../../core/people/store/people.js';
import { isPageOf, pageToLookUp } from '../../core/people/typed-company.js';
import type { Tx } from '../../core/store/store.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { PATIENT_TRIES } from '../jobs/failures.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan, Recorder } from '../jobs/step.js';
import { readProfile, unlessRefused } from './read-profile.js';

type Keep = (locked: Locked) => Promise<void>;

export interface BanLookup {
  turn: Omit<Turn, 'campaign'>;
  read(linkedin: LinkedIn): Promise<Keep>;
}

function ofErasure({ id, person }: { id: string; person: PersonRef }): BanLookup {
  return {
    turn: { kind: 'profile', key: id },
    async read(linkedin) {
      const read = await readProfile(linkedin, person, {});
      return async ({ tx, account }) => {
        await removePendingErasure(tx, id);
        if (read) await completeErasure(tx, account.tenantId, read.profile);
      };
    },
  };
}

/** Learns a person's other ids, so that their rows merge. `markDone` keeps the lookup from being made again. */
function ofPerson(person: Person, key: string, markDone: (tx: Tx) => Promise<void>): BanLookup {
  return {
    turn: { kind: 'profile', key },
    async read(linkedin) {
      const read = await readProfile(linkedin, person, {});
      return async ({ tx, account }) => {
        await markDone(tx);
        if (!read) return;
        const { memberId, publicId, firstName, lastName } = read.profile;
        const saved = await savePeople(tx, account.tenantId, [
          { memberId, publicId, firstName, lastName, sameAs: person.id },
        ]);
        tx.announce({ type: 'people', personIds: saved.map((one) => one.person.id) });
      };
    },
  };
}

function ofCompany(ban: Ban): BanLookup {
  const company = ban.company ?? '';
  return {
    turn: { kind: 'other', key: ban.id },
    async read(linkedin) {
      const ref = pageToLookUp(company);
      const page = ref && (await unlessRefused(linkedin, linkedin.company(ref)));
      const resolvedTo =
        page && isPageOf(company, page)
          ? { companyId: page.companyId, name: page.name, slug: page.slug }
          : null;
      return async ({ tx }) => {
        await saveLookup(tx, ban, resolvedTo);
        if (resolvedTo)
          tx.announce({ type: 'company_bans', tenantId: ban.tenantId, bans: [{ ...ban, resolvedTo }] });
      };
    },
  };
}

/** The next erasure, ban or outcome of which LinkedIn must tell whom it means. With `couldMatch`, only one that could be of these people. */
export async function nextBanLookup(
  { tx, job }: Locked,
  couldMatch?: readonly string[],
): Promise<BanLookup | undefined> {
  const erasure = await findPendingErasure(tx, job.tenantId);
  if (erasure) return ofErasure(erasure);
  const ban = await findBanToLookUp(tx.db, job.tenantId, couldMatch);
  if (ban?.personId)
    return ofPerson(await getPerson(tx.db, ban.personId), ban.id, (later) => saveLookup(later, ban, null));
  if (ban) return ofCompany(ban);
  // An outcome binds campaigns only.
  const marked = job.campaignId && couldMatch && (await findOutcomeToLookUp(tx.db, job.tenantId, couldMatch));
  return marked ? ofPerson(marked, marked.id, (later) => saveOutcomeLookup(later, marked.id)) : undefined;
}

/** Says whether it made a lookup, and so whether there may be more. */
export async function lookUpBan(locked: Locked): Promise<Plan<boolean>> {
  const lookup = await nextBanLookup(locked);
  if (!lookup) return done(false);
  return {
    kind: 'paced',
    turn: { ...lookup.turn, campaign: null },
    tries: PATIENT_TRIES,
    async perform(linkedin: LinkedIn): Promise<Recorder<boolean>> {
      const keep = await lookup.read(linkedin);
      return (current) => keep(current).then(() => done(true));
    },
  };
}
