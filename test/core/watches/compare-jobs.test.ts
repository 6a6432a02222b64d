import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compareJobs } from '../../../core/watches/compare-jobs.js';

const COMPANIES = [
  'Heronway Freight',
  'Foxglove Health',
  'Amberline Systems',
  'Oxbow Analytics',
  'Teasel Labs',
];
/** The titles in a row are one job. */
const WORDINGS = [
  ['Senior Data Engineer', 'Sr. Data Engineer', 'Data Engineer (Platform)', 'Data Engineer II'],
  ['VP Sales', 'Vice President of Sales', 'VP, Sales & Partnerships'],
  ['CEO', 'Chief Executive Officer', 'Founder & CEO', 'Geschäftsführer'],
  ['Head of Marketing', 'Marketing Director'],
  ['Account Executive', 'Enterprise Account Executive'],
];

function job(title, company, year, more = {}) {
  const start = year ? { year, month: 3 } : null;
  const employer = { companyName: COMPANIES[company], companyId: String(company + 1) };
  return { title, ...employer, employmentType: null, start, end: null, current: true, ...more };
}
const ended = (position) => ({ ...position, current: false, end: { year: 2026, month: 2 } });
const read = (positions, more) => ({ positions, headline: null, incomplete: [], ...more });

/** The changes that a series of reads reports, each as the old and the new job. */
function changesIn(...reads) {
  let known = null;
  return reads.flatMap((career) => {
    const compared = compareJobs(known, career);
    known = compared.known;
    const { before, after } = compared.change ?? {};
    return before ? [[before, after].map(({ title, companyName }) => `${title}, ${companyName}`)] : [];
  });
}

describe('a change of the main job', () => {
  const engineer = job('Engineer', 0, 2020);
  const old = read([engineer]);
  const move = ['Engineer, Heronway Freight', 'Engineer, Foxglove Health'];
  const elsewhere = job('Engineer', 1, 2026);

  test.each([
    ['a move', [read([elsewhere, ended(engineer)])], move],
    ['a move that overwrites the old position', [read([elsewhere])], move],
    [
      'a move after a time without a job',
      [read([ended(engineer)]), read([elsewhere, ended(engineer)])],
      move,
    ],
    [
      'a move that leaves the old position open, once the headline names it',
      [
        read([elsewhere, engineer], { headline: 'Engineer at Heronway Freight' }),
        read([elsewhere, engineer], { headline: 'Engineer at Foxglove Health' }),
      ],
      move,
    ],
    [
      'a promotion',
      [read([job('Staff Engineer', 0, 2026), ended(engineer)])],
      ['Engineer, Heronway Freight', 'Staff Engineer, Heronway Freight'],
    ],
    [
      'a leading title that overwrites the old one',
      [read([job('CTO', 0, 2020)])],
      ['Engineer, Heronway Freight', 'CTO, Heronway Freight'],
    ],
  ])('is %s', (_name, reads, change) => {
    expect(changesIn(old, ...reads, reads.at(-1))).toEqual([change]);
  });

  test.each([
    ['a corrected start date', [job('Engineer', 0, 2021)]],
    ['a company without a page that is renamed', [job('Engineer', 3, 2020, { companyId: null })]],
    ['a link to another page of the same company', [job('Engineer', 0, 2020, { companyId: '99' })]],
    ['a seat on a board beside the job', [job('Board Member', 1, 2026), engineer]],
    ['a seat on a board that is all that is left', [job('Board Member', 1, 2026), ended(engineer)]],
    ['leaving without a new job', [ended(engineer)]],
    ['a response without positions', []],
    ['a position without a company', [job('Engineer', 1, 2026, { companyName: null, companyId: null })]],
  ])('is not %s', (_name, positions) => {
    expect(changesIn(old, read(positions), old)).toEqual([]);
  });

  test('is not a new headline or a lost position that brings a second job to the front', () => {
    const both = [engineer, job('Partner', 1, 2023)];
    const naming = (headline) => read(both, { headline });
    const first = naming('Engineer at Heronway Freight');
    expect(changesIn(first, naming('Partner at Foxglove Health'), read(both.slice(1)), first)).toEqual([]);
  });
});

describe('over any career', () => {
  const disguise = fc.record({
    wording: fc.nat(),
    isRenamed: fc.boolean(),
    lacksId: fc.boolean(),
    /** A partial response that comes first, and keeps the positions from this one on. */
    cutAt: fc.option(fc.nat(3)),
    /** An outdated response that comes afterwards. */
    isEchoed: fc.boolean(),
  });
  const careers = fc.array(
    fc.record({
      role: fc.nat(WORDINGS.length - 1),
      reads: fc.array(disguise, { minLength: 1, maxLength: 4 }),
    }),
    { minLength: 1, maxLength: COMPANIES.length },
  );

  function readsOf(career) {
    const past = [];
    return career.flatMap(({ role, reads }, company) => {
      const titles = WORDINGS[role];
      const outdated = past.map((position, at) => ({ ...position, current: at === 0 }));
      const all = reads.flatMap(({ wording, isRenamed, lacksId, cutAt, isEchoed }) => {
        const present = job(titles[wording % titles.length], company, 2010 + company, {
          ...(isRenamed && { companyName: `Newname${company}` }),
          ...(lacksId && { companyId: null }),
        });
        const positions = [present, ...past];
        return [
          ...(cutAt === null ? [] : [read(positions.slice(cutAt), { incomplete: ['positions'] })]),
          read(positions),
          ...(isEchoed ? [read(outdated)] : []),
        ];
      });
      past.unshift(ended(job(titles[0], company, 2010 + company)));
      return all;
    });
  }

  test('each move is reported once, through reworded titles, renamed companies, and partial or outdated responses', () => {
    const check = (career) => expect(changesIn(...readsOf(career))).toHaveLength(career.length - 1);
    fc.assert(
      fc.property(careers, (career) => void check(career)),
      { seed: 1, numRuns: 200 },
    );
  });

  test('partial responses alone report nothing', () => {
    const partial = (career) => readsOf(career).map((one) => ({ ...one, incomplete: ['positions'] }));
    const check = (career) =>
      expect(changesIn(read([job('Intern', 4, 2000)]), ...partial(career))).toEqual([]);
    fc.assert(
      fc.property(careers, (career) => void check(career)),
      { seed: 1, numRuns: 50 },
    );
  });
});
