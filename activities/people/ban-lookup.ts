import { wakeLeadsOfPeople } from '../../core/outreach/wake-leads.js';
import type { Turn } from '../../core/pacing/rhythm.js';
import { pageOfBan } from '../../core/people/company-bans.js';
import { extendErasure } from '../../core/people/erase.js';
import { savePeople } from '../../core/people/identity.js';
import type { PersonRef } from '../../core/people/person.js';
import type { Ban } from '../../core/people/store/do-not-contact.js';
import { findBanToLookUp, saveLookup } from '../../core/people/store/do-not-contact.js';
import { findPendingErasure, removePendingErasure } from '../../core/people/store/erased.js';
import { getPerson } from '../../core/people/store/people.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { PATIENT_TRIES } from '../jobs/failures.js';
import type { Locked } from '../jobs/lock.js';
import type { Prepared, Recorder } from '../jobs/step.js';
import { readProfile, unlessRefused } from './read-profile.js';

type Keep = (locked: Locked) => Promise<void>;

export interface BanLookup {
  turn: Omit<Turn, 'jobId' | 'campaign'>;
  read(linkedin: LinkedIn): Promise<Keep>;
}

function ofErasure({ id, person }: { id: string; person: PersonRef }): BanLookup {
  return {
    turn: { kind: 'profile', key: id },
    async read(linkedin) {
      const read = await readProfile(linkedin, person, {});
      return async ({ tx, account }) => {
        await removePendingErasure(tx, id);
        if (read)
          await extendErasure(tx, account.tenantId, {
            memberId: read.profile.memberId,
            publicId: read.profile.publicId,
          });
      };
    },
  };
}

async function ofBan({ tx }: Locked, ban: Ban): Promise<BanLookup> {
  const person = ban.personId && (await getPerson(tx.db, ban.personId));
  return {
    turn: { kind: person ? 'profile' : 'other', key: ban.id },
    async read(linkedin) {
      const read = person && (await readProfile(linkedin, person, {}));
      const page = ban.company ? pageOfBan(ban.company) : undefined;
      const company = page && (await unlessRefused(linkedin, linkedin.company(page)));
      return async ({ tx, account }) => {
        await saveLookup(
          tx,
          ban,
          company ? { companyId: company.companyId, name: company.name, slug: company.slug } : null,
        );
        // Their ids are all that the ban needs.
        if (!person || !read) return;
        const { memberId, publicId, firstName, lastName } = read.profile;
        const saved = await savePeople(tx, account.tenantId, [
          { memberId, publicId, firstName, lastName, sameAs: person.id },
        ]);
        await wakeLeadsOfPeople(
          tx,
          saved.map((one) => one.person.id),
        );
      };
    },
  };
}

/** The next ban or erasure of which LinkedIn must tell whom it means. With `couldMatch`, only one that could be of these people. */
export async function nextBanLookup(
  locked: Locked,
  couldMatch?: readonly string[],
): Promise<BanLookup | undefined> {
  const { tx, job } = locked;
  const erasure = await findPendingErasure(tx, job.tenantId);
  if (erasure) return ofErasure(erasure);
  const ban = await findBanToLookUp(tx.db, job.tenantId, couldMatch);
  return ban && ofBan(locked, ban);
}

/** Says whether it made a lookup, and so whether there may be more. */
export async function lookUpBan(locked: Locked): Promise<Prepared<boolean>> {
  const lookup = await nextBanLookup(locked);
  if (!lookup) return { result: false };
  return {
    turn: { ...lookup.turn, campaign: null },
    tries: PATIENT_TRIES,
    async perform(linkedin: LinkedIn): Promise<Recorder<boolean>> {
      const keep = await lookup.read(linkedin);
      return (current) => keep(current).then(() => true);
    },
  };
}
