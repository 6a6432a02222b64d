import type { Company } from '../../core/companies/company.js';
import type { Census, Slice } from '../../core/dossiers/census.js';
import { newCensus, nextSlice, totalsOf } from '../../core/dossiers/census.js';
import { titleIn } from '../../core/dossiers/titles.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { leftOutByLimit, leftOutIfAny } from '../../core/results/left-out.js';
import { counted } from '../../core/text.js';
import { readCensusPage } from '../dossiers/read-census.js';
import { requireCompany } from '../dossiers/read-company.js';
import type { Paging } from './bulk-read.js';
import { bulkRead, collectCards, whileMore } from './bulk-read.js';

const sliceToRead = (census: Census, maxSearchPages: number): Slice | undefined =>
  census.pages < maxSearchPages ? nextSlice(census) : undefined;

export const employees = bulkRead<
  'employees',
  { company: Company | null; census: Census },
  Paging & { knowsCompany: boolean }
>({
  kind: 'employees',
  start: { company: null, census: newCensus() },
  stateOf: ({ maxSearchPages }, { company, census }) => ({
    knowsCompany: company !== null,
    hasMore: sliceToRead(census, maxSearchPages) !== undefined,
  }),
  resultOf(_input, { company, census }, { job }) {
    const totals = totalsOf(census, job.done, company?.staffCount ?? null);
    const unseen = Math.max(totals.listed, company?.staffCount ?? 0) - job.done - totals.anonymous;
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

export const readEmployer = employees.step(({ companyRef }, { census }) => ({
  budget: 'other',
  key: 'company',
  async perform(linkedin) {
    const company = await requireCompany(linkedin, companyRef);
    return async ({ tx, job }) => {
      updateJob(tx, job, { total: company.staffCount ?? 0 });
      return { company, census };
    };
  },
}));

export const collectEmployeesPage = employees.step(({ maxSearchPages }, { company, census }) => {
  const slice = sliceToRead(census, maxSearchPages);
  if (!company || !slice) return undefined;
  return {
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
  };
}, whileMore);
