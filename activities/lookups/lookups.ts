import { cardOfCompany, missingOfJobs } from '../../core/companies/company.js';
import { AndanteError, forPrograms } from '../../core/errors.js';
import { DONE } from '../../core/jobs/answer.js';
import { endJob } from '../../core/jobs/ending.js';
import { type InputOf, inputOf } from '../../core/jobs/inputs.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import type { LookupKind, LookupResult } from '../../core/lookups/lookups.js';
import { LOOKUP_BUDGETS } from '../../core/lookups/lookups.js';
import type { Taken } from '../../core/lookups/typeahead.js';
import { pageLinkedBy } from '../../core/people/filter-values.js';
import { savePerson } from '../../core/people/identity.js';
import { closeUnlistedInvitations, noteSentListRead } from '../../core/people/invitations.js';
import { saveListedInvitations } from '../../core/people/listed-invitations.js';
import { SEARCH_CEILING } from '../../core/people/people-search.js';
import { SAVED_PER_PAGE } from '../../core/people/sales-search.js';
import { saveCards, saveProfile } from '../../core/people/save-profile.js';
import { aboutPerson } from '../../core/people/store/people.js';
import { type Coverage, missingFrom, missingIfEndedEarly } from '../../core/results/coverage.js';
import { type Missing, missingIfAny } from '../../core/results/missing.js';
import { isoTime } from '../../core/time.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { requireCompany } from '../dossiers/read-company.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan } from '../jobs/step.js';
import { requireProfile } from '../people/read-profile.js';
import { withSeat } from '../people/read-sales.js';
import { lookUpName, matchesFor, resolveFilters } from '../people/read-search-page.js';
import { type DirectRead, readWholePage } from './whole-page.js';

type Read<Kind extends LookupKind> = (
  linkedin: LinkedIn,
  input: InputOf<Kind>,
  direct: DirectRead,
) => Promise<(locked: Locked) => Promise<LookupResult<Kind>>>;

/** Plans a job of one direct read. Its caller is waiting, so the job fails as soon as the client's own retries fail. */
function lookup<Kind extends LookupKind>({ job }: Locked, kind: Kind, read: Read<Kind>): Plan<void> {
  const budget = LOOKUP_BUDGETS[kind];
  return {
    kind: 'paced',
    turn: { kind: budget, key: job.id, campaign: null },
    tries: 1,
    async perform(linkedin, { store }) {
      const answer = await read(linkedin, inputOf(job, kind), { linkedin, store, job, budget });
      // The result is stored on the job, so that it never reaches the workflow's history.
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

const missingOfHits = (coverage: Coverage): Missing[] => [
  ...missingFrom(coverage, 'hits', SEARCH_CEILING),
  ...missingIfEndedEarly(coverage, 'hits'),
];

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
  return lookup(locked, 'search', async (linkedin, { filters, ...page }, direct) => {
    const { resolved, matched } = await resolveFilters(linkedin, direct, filters);
    const { people, anonymous, total, nextStart, coverage } = await readWholePage(direct, page.count, () =>
      linkedin.searchPeople(resolved, page),
    );
    return async ({ tx, account }) => ({
      results: (await saveCards(tx, account, people)).map(({ seen, person }) => ({
        ...seen,
        personId: person.id,
      })),
      anonymous,
      total,
      matched,
      missing: missingOfHits(coverage),
      ...cursorOf(nextStart),
    });
  });
}

export function readInvitations(locked: Locked): Plan<void> {
  return lookup(locked, 'invitations', async (linkedin, { direction, ...page }, direct) => {
    const readAt = direct.store.clock.now();
    const { invitations, nextStart, unreadable } = await readWholePage(direct, page.count, () =>
      linkedin.invitations(direction, page),
    );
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
          'Andante could not identify the member in # of the invitations.',
        ),
        ...cursorOf(nextStart),
      };
    };
  });
}

export function readConnections(locked: Locked): Plan<void> {
  return lookup(locked, 'connections', async (linkedin, page, direct) => {
    const { connections, nextStart, coverage } = await readWholePage(direct, page.count, () =>
      linkedin.connections(page),
    );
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
  return lookup(locked, 'company_search', async (linkedin, { keywords, ...page }, direct) => {
    const linked = pageLinkedBy(keywords);
    if (linked) {
      const company = await linkedin.company(linked);
      const results = company ? [cardOfCompany(company)] : [];
      return async () => ({ results, total: results.length, missing: [], nextCursor: null });
    }
    const { items, total, nextStart, coverage } = await readWholePage(direct, page.count, () =>
      linkedin.searchCompanies(keywords, page),
    );
    return async () => ({ results: items, total, missing: missingOfHits(coverage), ...cursorOf(nextStart) });
  });
}

export function searchJobs(locked: Locked): Plan<void> {
  return lookup(
    locked,
    'job_search',
    async (linkedin, { filters: { company, location, ...filters }, ...page }, direct) => {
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
      const found = await readWholePage(direct, page.count, () => linkedin.searchJobs(filters, page));
      return async () => ({
        results: found.items,
        total: found.total,
        matched,
        missing: [...missingOfJobs(found), ...missingIfEndedEarly(found.coverage, 'openings')],
        ...cursorOf(found.nextStart),
      });
    },
  );
}

export function readSavedInSales(locked: Locked): Plan<void> {
  return lookup(locked, 'sales_saved', async (linkedin, { kind, start }, direct) => {
    const { items, nextStart, coverage } = await withSeat(
      linkedin,
      readWholePage(direct, SAVED_PER_PAGE[kind], () => linkedin.savedInSales(kind, start)),
    );
    // LinkedIn counts lead lists, but not saved searches.
    const endedEarly = kind === 'leadList' ? missingIfEndedEarly(coverage, 'entries') : [];
    return async () => ({
      results: items,
      missing: [...missingFrom(coverage, 'entries'), ...endedEarly],
      ...cursorOf(nextStart),
    });
  });
}

export function findMatches(locked: Locked): Plan<void> {
  return lookup(locked, 'typeahead', async (linkedin, { type, keywords }) => {
    const matches = await matchesFor(linkedin, type, keywords);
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
