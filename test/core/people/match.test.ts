import fc from 'fast-check';
import { expect, test } from 'vitest';
import { yearsOfExperience } from '../../../core/people/match/career.js';
import { judgeOf } from '../../../core/people/match/judge.js';
import { matchRulesSchema } from '../../../core/people/match/rules.js';

const NOW = new Date('2027-01-15');

function judge(rules, headline, profile) {
  const verdict = judgeOf(matchRulesSchema.parse(rules), NOW)(headline, profile);
  return { ...verdict, lead: verdict.refusal === null };
}

test.each([
  ['IT', 'Technical recruiter', false],
  ['IT', 'Head of IT, EMEA', true],
  ['IT', "It's a new day", false],
  ['C++', 'Senior C++/Rust engineer', true],
  ['C', 'C++ and C# engineer', false],
  ['.NET', 'ASP.NET developer', true],
  ['cafe', 'CAFÉ owner', true],
  ['ingénieur', 'Ingenieur logiciel', true],
  ['co founder', 'Co-Founder', true],
  ['founder', '𝗙𝗼𝘂𝗻𝗱𝗲𝗿 at Acme', true],
  ['engineer', 'Engineering manager', false],
  ['工程师', '高级工程师', true],
  ['cofounder', 'Co founder', true],
  ['co-founder', 'Cofounder', true],
  ['founder', 'Cofounder', true],
  ['operation', 'Head of cooperation', false],
  ['e-commerce', 'eCommerce lead', true],
  ['fullstack', 'Full Stack Developer', true],
  ['notable', 'Not able to travel', false],
  ['head of sales', 'Head-of-Sales', true],
  ['マネージャー', 'プロダクトマネージャー兼エンジニア', true],
  ['エンジニア', 'サーバーエンジニア', true],
  ['개발자', '백엔드개발자입니다', true],
  ['วิศวกร', 'วิศวกรซอฟต์แวร์', true],
  ['a.c', 'abc', false],
])('%s in "%s" is %s', (keyword, headline, found) => {
  expect(judge({ groups: [[keyword]] }, headline).lead).toBe(found);
});

test.each([
  ['Gardener', { follow: false, lead: false, score: 0 }],
  ['Founder and CEO', { follow: true, lead: false, score: 1 }],
  ['Fintech founder', { follow: true, lead: true, score: 2, matched: ['founder', 'fintech'] }],
  ['Fintech founder, recruiter', { follow: false, lead: false }],
])('by default one group is followed and all make a lead: %s', (headline, verdict) => {
  expect(
    judge({ groups: [['founder', 'ceo'], ['fintech']], exclude: ['recruiter'] }, headline),
  ).toMatchObject(verdict);
});

test('weights, thresholds and required groups decide together', () => {
  const groups = [
    { keywords: ['cto'], weight: 5 },
    { keywords: ['saas'], weight: 2, required: true },
    ['remote'],
  ];
  const rules = { groups, followScore: 2, leadScore: 5 };
  expect(judge(rules, 'Remote')).toMatchObject({ follow: false });
  expect(judge(rules, 'CTO')).toMatchObject({ follow: true, lead: false });
  expect(judge(rules, 'SaaS CTO')).toMatchObject({ score: 7, lead: true });
});

test('with no rules everyone is a lead', () => {
  expect(judge({}, null)).toMatchObject({ follow: true, lead: true });
});

const month = (text) => text && { year: Number(text.slice(0, 4)), month: Number(text.slice(5)) || null };
const job = (from, to, more = {}) => ({
  title: null,
  companyName: null,
  start: month(from),
  end: month(to),
  current: !to,
  ...more,
});

const PROFILE = {
  skills: [{ name: 'Python (Programming Language)' }, { name: 'Negotiation' }, { name: 'C++' }],
  positions: [
    job('2022-01', null, { title: 'Full-Stack Developer', companyName: 'Société Générale' }),
    job('2018-01', '2019-12', { title: 'Data Analyst', companyName: 'Acme' }),
  ],
  educations: [{ schoolName: 'University of Leeds' }],
};

test.each([
  [{ skills: ['python'] }, []],
  [{ skills: ['Go', 'C'] }, ['profile.skills']],
  [{ skills: ['Acme'] }, ['profile.skills']],
  [{ titles: ['fullstack'], companies: ['societe generale'], schools: ['Leeds'] }, []],
  [{ titles: ['data analyst'], companies: ['Acme'] }, []],
  [{ titles: ['developer data'] }, ['profile.titles']],
  [{ minYears: 7 }, []],
  [{ skills: ['Python'], schools: ['Porto'], minYears: 7.1 }, ['profile.schools', 'profile.minYears']],
])('the profile rules %j leave %j unmet', (profile, unmet) => {
  const refusal = unmet.length > 0 ? 'profile_mismatch' : null;
  expect(judge({ profile }, 'Anything', PROFILE)).toMatchObject({ unmet, refusal, follow: true });
});

test('what a profile matches adds to the score, and makes up for no missing group', () => {
  const rules = { groups: [['engineer']], profile: { skills: ['Python', 'C++', 'Rust'], minYears: 5 } };
  expect(judge(rules, 'Engineer', PROFILE)).toMatchObject({
    lead: true,
    score: 4,
    matched: ['engineer', 'Python', 'C++', '5+ years'],
  });
  expect(judge(rules, 'Gardener', PROFILE)).toMatchObject({ refusal: 'no_match', unmet: ['groups.0'] });
  expect(judge(rules, 'Engineer')).toMatchObject({ lead: true, score: 1 });
});

test('a keyword in the place of a group is refused with the form that a group has', () => {
  expect(matchRulesSchema.safeParse({ groups: ['engineer'] }).error.issues).toMatchObject([
    { path: ['groups', 0], message: expect.stringContaining('a list of keywords') },
  ]);
  expect(matchRulesSchema.safeParse({ groups: [{ keywords: ['a'], wieght: 2 }] }).error.message).toContain(
    'wieght',
  );
});

test('years of experience are the months in which someone had any position', () => {
  const text = (index) => `${2000 + Math.floor(index / 12)}-${(index % 12) + 1}`;
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(200), fc.nat(60))), (spans) => {
      const months = new Set(
        spans.flatMap(([from, more]) => Array.from({ length: more + 1 }, (_, at) => from + at)),
      );
      const positions = spans.map(([from, more]) => job(text(from), text(from + more)));
      expect(yearsOfExperience({ positions }, NOW)).toBe(months.size / 12);
    }),
    { seed: 1 },
  );
  expect(
    yearsOfExperience({ positions: [job('2018', '2021'), job(null, null), job('2030', null)] }, NOW),
  ).toBe(3);
});
