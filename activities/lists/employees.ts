import type { Company } from '../../core/companies/company.js';
import type { Census, Slice } from '../../core/dossiers/census.js';
import { newCensus, nextSlice, totalsOf } from '../../core/dossiers/census.js';
import { titleIn } from '../../core/dossiers/titles.js';
import type { Done } from '../../core/jobs/answer.js';
import { STALE } from '../../core/jobs/answer.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { leftOutByLimit, leftOutIfAny } from '../../core/results/left-out.js';
import { counted } from '../../core/text.js';
import { readCensusPage } from '../dossiers/read-census.js';
import { requireCompany } from '../dossiers/read-company.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan } from '../jobs/step.js';
import type { Paging } from './bulk-read.js';
import { BulkRead, whileMore } from './bulk-read.js';
import { collectCards } from './collect-cards.js';

export interface EmployeesState extends Paging {
  knowsCompany: boolean;
}

const sliceToRead = (census: Census, maxSearchPages: number): Slice | undefined =>
  census.pages < maxSearchPages ? nextSlice(census) : undefined;

const employees = new BulkRead<'employees', { company: Company | null; census: Census }, EmployeesState>({
  kind: 'employees',
  start: { company: null, census: newCensus() },
  stateOf: ({ maxSearchPages }, { company, census }) => ({
    knowsCompany: company !== null,
    hasMore: sliceToRead(census, maxSearchPages) !== undefined,
  }),
  resultOf(_input, { company, census }, { job }, met) {
    const totals = totalsOf(census, met, company?.staffCount ?? null);
    const unseen = Math.max(totals.listed, company?.staffCount ?? 0) - met - totals.anonymous;
    return {
      company: company?.name,
      leads: job.done,
      searchPages: census.pages,
      ...totals,
      leftOut: [
        ...(nextSlice(census)
          ? leftOutByLimit(counted(census.pages, 'search page', 'search pages'), unseen)
          : leftOutIfAny(
              totals.missing.some(({ reason }) => reason === 'withheld') ? 0 : unseen,
              'not_shown',
            )),
        ...leftOutIfAny(totals.anonymous, 'anonymous'),
      ],
    };
  },
});

export function openEmployees(locked: Locked): Promise<Done<EmployeesState>> {
  return employees.open(locked);
}

export function finishEmployees(locked: Locked): Promise<Done<void>> {
  return employees.finish(locked);
}

export function readEmployer(opened: Locked): Plan<EmployeesState> {
  const { input, place } = employees.load(opened);
  return employees.plan(opened, {
    budget: 'other',
    key: 'company',
    async perform(linkedin) {
      const company = await requireCompany(linkedin, input.companyRef);
      return async ({ tx, job }) => {
        updateJob(tx, job, { total: company.staffCount ?? 0 });
        return { ...place, company };
      };
    },
  });
}

export function collectEmployeesPage(opened: Locked): Plan<EmployeesState> {
  const { input, place } = employees.load(opened);
  const { company, census } = place;
  const slice = sliceToRead(census, input.maxSearchPages);
  if (!company || !slice) return STALE;
  return employees.plan(opened, {
    budget: 'search',
    key: census.pages,
    async perform(linkedin) {
      const page = await readCensusPage(linkedin, company.companyId, census, slice);
      return async (locked) => {
        await collectCards(
          locked,
          page.people.map((card) => ({
            ...card,
            company: company.name,
            title: titleIn(card.headline, company.name),
          })),
        );
        return { company, census: page.census };
      };
    },
    repeats: whileMore,
  });
}
