import { missingOfJobs } from '../../core/companies/company.js';
import { AndanteError, forPrograms } from '../../core/errors.js';
import { DONE } from '../../core/jobs/answer.js';
import { endJob } from '../../core/jobs/ending.js';
import { type InputOf, inputOf } from '../../core/jobs/inputs.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import type { LookupKind, LookupResult } from '../../core/lookups/lookups.js';
import { LOOKUP_BUDGETS } from '../../core/lookups/lookups.js';
import type { Taken } from '../../core/lookups/typeahead.js';
import { savePerson } from '../../core/people/identity.js';
import { closeUnlistedInvitations, noteSentListRead } from '../../core/people/invitations.js';
import { saveListedInvitations } from '../../core/people/listed-invitations.js';
import { SEARCH_CEILING } from '../../core/people/people-search.js';
import { saveCards, saveProfile } from '../../core/people/save-profile.js';
import { aboutPerson } from '../../core/people/store/people.js';
import { missingFrom } from '../../core/results/coverage.js';
import { missingIfAny } from '../../core/results/missing.js';
import type { Store } from '../../core/store/store.js';
import { isoTime } from '../../core/time.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { requireCompany } from '../dossiers/read-company.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan } from '../jobs/step.js';
import { requireProfile } from '../people/read-profile.js';
import { withSeat } from '../people/read-sales.js';
import { lookUpName, readSearchPage } from '../people/read-search-page.js';

type Read<Kind extends LookupKind> = (
  linkedin: LinkedIn,
  input: InputOf<Kind>,
  store: Pick<Store, 'clock'>,
) => Promise<(locked: Locked) => Promise<LookupResult<Kind>>>;

/** A job of one direct read. Its caller is waiting, so it fails as soon as the client's own repeats have. */
function lookup<Kind extends LookupKind>({ job }: Locked, kind: Kind, read: Read<Kind>): Plan<void> {
  return {
    kind: 'paced',
    turn: { kind: LOOKUP_BUDGETS[kind], key: job.id, campaign: null },
    tries: 1,
    async perform(linkedin, { store }) {
      const answer = await read(linkedin, inputOf(job, kind), store);
      // The answer goes into the job, and never into its history.
      return async (locked) => {
        const result = await answer(locked);
        updateJob(locked.tx, locked.job, { done: 1 });
        await endJob(locked.tx, locked.job, { status: 'completed', result });
        return DONE;
      };
    },
  };
}

const cursorOf = (nextStart: number | null): { nextCursor: string | null } => ({
  nextCursor: nextStart === null ? null : String(nextStart),
});

export function readProfile(locked: Locked): Plan<void> {
  return lookup(locked, 'profile', async (linkedin, { person, ...options }) => {
    const read = await requireProfile(linkedin, person, options);
    return async ({ tx, account }) => ({
      personId: (await saveProfile(tx, account, read)).id,
      profile: read.profile,
    });
  });
}

export function searchPeople(locked: Locked): Plan<void> {
  return lookup(locked, 'search', async (linkedin, { filters, ...page }) => {
    const { people, anonymous, total, nextStart, coverage, matched } = await readSearchPage(
      linkedin,
      filters,
      page,
    );
    return async ({ tx, account }) => ({
      results: (await saveCards(tx, account, people)).map(({ seen, person }) => ({
        ...seen,
        personId: person.id,
      })),
      anonymous,
      total,
      matched,
      missing: missingFrom(coverage, 'hits', SEARCH_CEILING),
      ...cursorOf(nextStart),
    });
  });
}

export function readInvitations(locked: Locked): Plan<void> {
  return lookup(locked, 'invitations', async (linkedin, { direction, ...page }, { clock }) => {
    const readAt = clock.now();
    const { invitations, nextStart, unreadable } = await linkedin.invitations(direction, page);
    return async ({ tx, account }) => {
      const isWhole = page.start === 0 && nextStart === null && unreadable === 0;
      if (isWhole) await closeUnlistedInvitations(tx, account, { direction, invitations, readAt });
      if (isWhole && direction === 'out') await noteSentListRead(tx, account, readAt);
      return {
        invitations: (await saveListedInvitations(tx, account, direction, invitations)).map(
          ({ invitation: { id, note, sentAt }, person }) => ({
            id,
            note,
            sentAt: sentAt === null ? null : isoTime(sentAt),
            person: aboutPerson(person),
          }),
        ),
        missing: missingIfAny(
          unreadable,
          'unreadable',
          '# of the invitations name no member who could be read.',
        ),
        ...cursorOf(nextStart),
      };
    };
  });
}

export function readConnections(locked: Locked): Plan<void> {
  return lookup(locked, 'connections', async (linkedin, page) => {
    const { connections, nextStart, coverage } = await linkedin.connections(page);
    return async ({ tx, account }) => ({
      connections: (await saveCards(tx, account, connections)).map(({ seen, person }) => ({
        ...seen,
        personId: person.id,
        connectedAt: isoTime(seen.connectedAt),
      })),
      missing: missingFrom(coverage, 'connections'),
      ...cursorOf(nextStart),
    });
  });
}

export function readMemberPosts(locked: Locked): Plan<void> {
  return lookup(locked, 'posts', async (linkedin, { person, count }) => {
    const known = person.memberId
      ? { memberId: person.memberId }
      : (await requireProfile(linkedin, person, {})).profile;
    const posts = await linkedin.memberPosts(known.memberId, count);
    return async ({ tx, account }) => ({
      personId: (await savePerson(tx, account.tenantId, known)).id,
      posts,
    });
  });
}

export function readCompany(locked: Locked): Plan<void> {
  return lookup(locked, 'company', async (linkedin, ref) => {
    const company = await requireCompany(linkedin, ref);
    return async () => ({ company });
  });
}

export function searchCompanies(locked: Locked): Plan<void> {
  return lookup(locked, 'company_search', async (linkedin, { keywords, ...page }) => {
    const { items, total, nextStart, coverage } = await linkedin.searchCompanies(keywords, page);
    const missing = missingFrom(coverage, 'hits', SEARCH_CEILING);
    return async () => ({ results: items, total, missing, ...cursorOf(nextStart) });
  });
}

export function searchJobs(locked: Locked): Plan<void> {
  return lookup(
    locked,
    'job_search',
    async (linkedin, { filters: { company, location, ...filters }, ...page }) => {
      const matched: Taken[] = [];
      for (const [filter, type, asked, into] of [
        ['company', 'company', company, 'companyId'],
        ['location', 'place', location, 'geoId'],
      ] as const) {
        if (!asked) continue;
        const taken = await lookUpName(linkedin, { filter, type, asked, into });
        filters[into] = taken.id;
        matched.push(taken);
      }
      const found = await linkedin.searchJobs(filters, page);
      return async () => ({
        results: found.items,
        total: found.total,
        matched,
        missing: missingOfJobs(found),
        ...cursorOf(found.nextStart),
      });
    },
  );
}

export function readSavedInSales(locked: Locked): Plan<void> {
  return lookup(locked, 'sales_saved', async (linkedin, { kind, start }) => {
    const { items, nextStart, coverage } = await withSeat(linkedin, linkedin.savedInSales(kind, start));
    return async () => ({
      results: items,
      missing: missingFrom(coverage, 'entries'),
      ...cursorOf(nextStart),
    });
  });
}

export function findMatches(locked: Locked): Plan<void> {
  return lookup(locked, 'typeahead', async (linkedin, { type, keywords }) => {
    const matches = await linkedin.typeahead(type, keywords);
    return async () => ({ matches });
  });
}

export function readJobPosting(locked: Locked): Plan<void> {
  return lookup(locked, 'job_posting', async (linkedin, { id }) => {
    const posting = await linkedin.posting(id);
    if (!posting)
      throw new AndanteError(
        'not_found',
        'LinkedIn has no such job posting.',
        forPrograms('Find its id with GET /api/search/jobs.'),
      );
    return async () => ({ posting });
  });
}
