import { type Census, newCensus, nextSlice, totalsOf } from '../../core/dossiers/census.js';
import type { Company } from '../../core/dossiers/company.js';
import { titleIn } from '../../core/dossiers/titles.js';
import { AndanteError } from '../../core/errors.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { readCensusPage, requireCompany } from '../read-census.js';
import { unlessRefused } from '../read-profile.js';
import { readSearchPage } from '../read-search-page.js';
import { collectCards, collecting } from './collector.js';

const PAGE = 25;

const NO_SEAT = new AndanteError(
  'no_sales_navigator',
  'Sales Navigator does not let this account in: it has no seat, or its cookies lack li_a.',
  'If it has a seat, open linkedin.com/sales in the browser, then post all its cookies again.',
);

export const peopleSearchPlanner = collecting<
  'people_search',
  { start: number | null; geoId: string | null; anonymous: number }
>({
  start: { start: 0, geoId: null, anonymous: 0 },
  next({ search, maxResults }, { start, geoId, anonymous }, { job }) {
    if (start === null || job.done >= maxResults) return { result: { leads: job.done, anonymous } };
    return {
      step: 'readSearchPage',
      budget: 'search',
      key: start,
      async perform(linkedin) {
        const page = await readSearchPage(linkedin, search, { start, count: PAGE }, geoId);
        return async (locked) => {
          await collectCards(locked, page.people.slice(0, maxResults - locked.job.done));
          return { start: page.nextStart, geoId: page.geoId, anonymous: anonymous + page.anonymous };
        };
      },
    };
  },
});

export const salesSearchPlanner = collecting<'sales_search', { start: number | null }>({
  start: { start: 0 },
  next(input, { start }, { job }) {
    if (start === null || job.done >= input.maxResults) return { result: { leads: job.done } };
    return {
      step: 'readSearchPage',
      budget: 'search',
      key: start,
      async perform(linkedin) {
        const page = await unlessRefused(linkedin, linkedin.searchSalesLeads(input, { start, count: PAGE }));
        if (!page) throw NO_SEAT;
        return async (locked) => {
          await collectCards(locked, page.items.slice(0, input.maxResults - locked.job.done));
          return { start: page.nextStart };
        };
      },
    };
  },
});

export const employeesPlanner = collecting<'employees', { company: Company | null; census: Census }>({
  start: { company: null, census: newCensus() },
  next({ companyRef = {}, maxSearchPages }, { company, census }, { job }) {
    if (!company) {
      return {
        step: 'readCompany',
        budget: 'other',
        key: 'company',
        async perform(linkedin) {
          const found = await requireCompany(linkedin, companyRef);
          return async (locked) => {
            await updateJob(locked.tx, locked.job, { total: found.staffCount ?? 0 });
            return { company: found, census };
          };
        },
      };
    }
    const slice = census.pages < maxSearchPages ? nextSlice(census) : undefined;
    if (!slice)
      return {
        result: {
          company: company.name,
          leads: job.done,
          searchPages: census.pages,
          ...totalsOf(census, job.done),
        },
      };
    return {
      step: 'readSearchPage',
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
  },
});
