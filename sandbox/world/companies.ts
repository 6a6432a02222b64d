import { Dice } from './dice.js';
import * as words from './vocabulary.js';

export interface Company {
  id: string;
  slug: string;
  name: string;
  industry: number;
  /** Without it, the website is named after the slug. */
  domain?: string;
}

export interface Opening {
  id: string;
  title: string;
  place: number;
  listedAt: number;
  company: Company;
}

/** Those that the world's people work for. */
export const EMPLOYERS: Company[] = words.COMPANY_ENDINGS.flatMap((ending, industry) =>
  words.COMPANY_STEMS.map((stem, number) => ({
    id: String(9_100_000 + industry * 100 + number),
    slug: `${stem}-${ending}`.toLowerCase(),
    name: `${stem} ${ending}`,
    industry,
  })),
);

/** It has no visible staff, until some are hired. */
const EMPTY: Company = {
  id: '9200000',
  slug: 'quietwater-holdings',
  name: 'Quietwater Holdings',
  industry: 1,
};

/** It kept its slug when it changed its name. It too has no staff until some are hired. */
const RENAMED: Company = { id: '9200001', slug: 'tarnwick-group', name: 'Oxbow Analytics', industry: 0 };

/** They differ only in their legal form, and have no staff either. */
const NAMESAKES: Company[] = [
  { id: '9200002', slug: 'larkspur-labs-gmbh', name: 'Larkspur Labs GmbH', industry: 2 },
  {
    id: '9200003',
    slug: 'larkspur-labs-inc',
    name: 'Larkspur Labs, Inc.',
    industry: 0,
    domain: 'larkspur.example',
  },
];

export const COMPANIES = [...EMPLOYERS, EMPTY, RENAMED, ...NAMESAKES];

export const schoolId = (name: string): string => String(9_400_000 + words.SCHOOLS.indexOf(name));

/** A school's page is read like a company's, but no search for companies finds it. */
const SCHOOL_PAGES: Company[] = words.SCHOOLS.map((name) => ({
  id: schoolId(name),
  slug: name.toLowerCase().replaceAll(' ', '-'),
  name,
  industry: 3,
}));

export const findCompany = (key: string): Company | undefined =>
  [...COMPANIES, ...SCHOOL_PAGES].find(({ id, slug }) => id === key || slug === key);

const DAY = 86_400_000;

/** Newest first. */
export function inventOpenings(seed: number, company: Company, now: number): Opening[] {
  const dice = new Dice(seed, 'openings', company.id);
  return Array.from(
    { length: [EMPTY, RENAMED, ...NAMESAKES].includes(company) ? 0 : 6 + dice.below(26) },
    (_, back) => ({
      id: `${company.id}${100 + back}`,
      title:
        dice.pick(words.LEVELS) + dice.pick(dice.pick([...words.TRADES.slice(0, 4), words.TRADES[0] ?? []])),
      place: dice.below(4),
      listedAt: now - (now % DAY) - (1 + back * 3) * DAY,
      company,
    }),
  );
}
