import { expect, test } from 'vitest';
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
