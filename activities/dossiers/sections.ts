import { nextSlice } from '../../core/dossiers/census.js';
import { classified, learntFrom, nextLeader } from '../../core/dossiers/leaders.js';
import {
  findLeaders,
  saveCompany,
  saveFindings,
  saveStaff,
  updateStaff,
} from '../../core/dossiers/store/dossiers.js';
import { carryLeadersOver, linkToPrevious } from '../../core/dossiers/store/history.js';
import { titleIn } from '../../core/dossiers/titles.js';
import type { Problem } from '../../core/errors.js';
import type { Done } from '../../core/jobs/answer.js';
import { STALE } from '../../core/jobs/answer.js';
import { endJob } from '../../core/jobs/ending.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { PAGE_SIZES } from '../../core/lists/page-sizes.js';
import { addAcquaintances } from '../../core/lists/store/acquaintances.js';
import type { Turn } from '../../core/pacing/rhythm.js';
import { saveCards, saveProfile } from '../../core/people/save-profile.js';
import { getPerson } from '../../core/people/store/people.js';
import { joinCoverage } from '../../core/results/coverage.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import type { Dependencies } from '../dependencies.js';
import { PATIENT_TRIES } from '../jobs/failures.js';
import type { Locked } from '../jobs/lock.js';
import type { GatedWork, Plan } from '../jobs/step.js';
import { readProfile } from '../people/read-profile.js';
import type { DossierState } from './dossier.js';
import { findingsOf, nextWithoutIntroducer, openDossier } from './dossier.js';
import { readCensusPage } from './read-census.js';
import { requireCompany } from './read-company.js';

const POSTS = 10;
const INTRODUCERS = 10;
/** A section that fails only leaves the dossier partial, so it is not waited for long. */
const SECTION_TRIES = { usual: 2, people: 4 };

type Keep = (locked: Locked) => Promise<void>;

interface ReadingOptions {
  kind: Turn['kind'];
  what: string;
  tries?: number;
  isDirect?: boolean;
}

function reading(
  { job }: Locked,
  { kind, what, tries = SECTION_TRIES.usual, isDirect = false }: ReadingOptions,
  read: (linkedin: LinkedIn, dependencies: Dependencies) => Promise<Keep>,
): GatedWork<DossierState> {
  return {
    kind: 'paced',
    turn: { kind, key: `${job.id}:${what}`, campaign: isDirect ? null : inputOf(job, 'dossier').pace },
    tries,
    canDoWithout: true,
    async perform(linkedin, dependencies) {
      const keep = await read(linkedin, dependencies);
      return async (locked) => {
        await keep(locked);
        return openDossier(locked);
      };
    },
  };
}

export async function readCompanyPage(locked: Locked): Promise<Plan<DossierState>> {
  const { company: known, isLookedUpAtOnce, input } = await findingsOf(locked);
  if (known) return STALE;
  const options = {
    kind: 'other',
    what: 'company',
    tries: PATIENT_TRIES,
    isDirect: isLookedUpAtOnce,
  } as const;
  const work = reading(locked, options, async (linkedin) => {
    const company = await requireCompany(linkedin, input.company);
    return async ({ tx, job }) => {
      await saveCompany(tx, job.id, company);
      updateJob(tx, job, { name: company.name });
    };
  });
  return {
    ...work,
    canDoWithout: undefined,
    // The problem names what was typed, which may come from a person's row, so it must not pass through the workflow's history.
    async giveUp({ tx, job }: Locked, error: Problem): Promise<typeof STALE> {
      await endJob(tx, job, { status: 'failed', error });
      return STALE;
    },
  };
}

export async function readOpenJobs(locked: Locked): Promise<Plan<DossierState>> {
  const { company, openings, input } = await findingsOf(locked);
  const { items, nextStart: start } = openings;
  if (!company || start === null || items.length >= input.maxJobs) return STALE;
  const work = reading(locked, { kind: 'search', what: `jobs:${start}` }, async (linkedin) => {
    const page = await linkedin.searchJobs(
      { companyId: company.companyId },
      { start, count: PAGE_SIZES.openJobs },
    );
    const all = [...new Map([...items, ...page.items].map((opening) => [opening.id, opening])).values()];
    const coverage = joinCoverage(openings.coverage, page.coverage);
    const isOtherPlace = page.isOtherPlace || openings.isOtherPlace;
    return async ({ tx, job }) => {
      // The dossiers that were queued before this one have ended by now, which they had not when its company was identified.
      if (start === 0) await linkToPrevious(tx, job);
      await saveFindings(tx, job.id, { openings: { ...page, items: all, coverage, isOtherPlace } });
    };
  });
  return { ...work, repeats: ({ lacksJobs }) => lacksJobs };
}

export async function readCompanyPosts(locked: Locked): Promise<Plan<DossierState>> {
  const { company, posts: known } = await findingsOf(locked);
  if (!company || known) return STALE;
  return reading(locked, { kind: 'other', what: 'posts' }, async (linkedin) => {
    const posts = await linkedin.companyPosts(company, POSTS);
    return ({ tx, job }) => saveFindings(tx, job.id, { posts });
  });
}

export async function readStaffPage(locked: Locked): Promise<Plan<DossierState>> {
  const { company, census, input } = await findingsOf(locked);
  const slice = nextSlice(census);
  if (!company || !slice || census.pages >= input.maxSearchPages) return STALE;
  const work = reading(
    locked,
    { kind: 'search', what: `people:${census.pages}`, tries: SECTION_TRIES.people },
    async (linkedin) => {
      const page = await readCensusPage(linkedin, company.companyId, census, slice);
      return async ({ tx, job, account }) => {
        if (census.pages === 0) await carryLeadersOver(tx, job.id);
        const saved = await saveCards(tx, account, page.people);
        await saveStaff(
          tx,
          saved.map(({ person, seen: { location, degree, headline } }) => {
            const headlineTitle = titleIn(headline, company.name);
            const role = { ...classified(headlineTitle), headlineTitle, isTitleConfirmed: false };
            return { dossierId: job.id, personId: person.id, location, degree, standing: 'seen', ...role };
          }),
        );
        await saveFindings(tx, job.id, { census: page.census });
      };
    },
  );
  return { ...work, repeats: ({ lacksPeople }) => lacksPeople };
}

export async function readLeaderProfile(locked: Locked): Promise<Plan<DossierState>> {
  const { company, input } = await findingsOf(locked);
  const leader = nextLeader(await findLeaders(locked.tx.db, locked.job.id), input.maxLeaders);
  if (!company || !leader) return STALE;
  const work = reading(
    locked,
    { kind: 'profile', what: `leader:${leader.seq}` },
    async (linkedin, { store }) => {
      const read = await readProfile(linkedin, await getPerson(store.db, leader.personId), {});
      return async ({ tx, account }) => {
        await updateStaff(tx, leader, {
          lookedUp: true,
          ...(read && learntFrom(read.profile, leader, company)),
        });
        if (read) await saveProfile(tx, account, read, leader.personId);
      };
    },
  );
  return {
    ...work,
    // The dossier then shows this leader without a profile.
    async giveUp(current: Locked): Promise<Done<DossierState>> {
      await updateStaff(current.tx, leader, { lookedUp: true });
      return openDossier(current);
    },
    repeats: ({ lacksLeaders }) => lacksLeaders,
  };
}

/** Searches the account's connections for those who know a leader, as the "mutual connections" link on a profile does. */
export async function readSharedConnections(locked: Locked): Promise<Plan<DossierState>> {
  const leader = await nextWithoutIntroducer(locked, await findLeaders(locked.tx.db, locked.job.id));
  if (!leader) return STALE;
  const work = reading(
    locked,
    { kind: 'search', what: `introducers:${leader.seq}` },
    async (linkedin, { store }) => {
      const { memberId } = await getPerson(store.db, leader.personId);
      const page = memberId
        ? await linkedin.searchPeople(
            { connectionOf: memberId, network: ['F'] },
            { start: 0, count: INTRODUCERS },
          )
        : undefined;
      return async ({ tx, job, account }) => {
        const saved = await saveCards(tx, account, page?.people ?? []);
        // The leader may have been erased or merged during the request.
        if (!(await updateStaff(tx, leader, { introducersSearched: true }))) return;
        for (const { person } of saved) await addAcquaintances(tx, job.id, person.id, [leader.personId]);
      };
    },
  );
  return { ...work, repeats: ({ lacksIntroducers }) => lacksIntroducers };
}
