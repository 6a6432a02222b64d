import fc from 'fast-check';
import { expect, test } from 'vitest';
import { impliedMatch } from '../../../core/crawl/implied-match.js';
import { judgeOf } from '../../../core/people/match/judge.js';
import { matchRulesSchema } from '../../../core/people/match/rules.js';

const passes = (search, headline) => judgeOf(impliedMatch(search), new Date(0))(headline).refusal === null;

test.each([
  ['director', 'Junior Account Executive', false],
  ['directors', 'Director of Sales', true],
  ['account executives', 'Account Executive', true],
  ['sales', 'For sale', false],
  ['data engineer', 'Engineer, data platform', true],
  ['"data engineer"', 'Engineer, data platform', false],
  ['head of sales', 'Sales Head', true],
  ['cto OR founder', 'Co-Founder', true],
  ['data engineer OR analyst', 'Analyst', true],
  ['data engineer OR analyst', 'Sales Engineer', false],
  ['(cto OR ceo) AND fintech', 'CEO', false],
  ['(cto OR ceo) AND fintech', 'CEO | Fintech', true],
  ['engineer NOT (sales OR support)', 'Sales Engineer', false],
  ['engineer NOT (sales OR support)', 'Data Engineer', true],
  ['C++ "unclosed', 'C++ unclosed', true],
  [') & (', 'Anyone', true],
])('a search for %s implies that "%s" is %s', (keywords, headline, expected) => {
  expect(passes({ keywords }, headline)).toBe(expected);
});

test('the title counts beside the keywords, and a search with neither implies nothing', () => {
  expect(passes({ keywords: 'fintech', title: 'director' }, 'Analyst | Fintech')).toBe(false);
  expect(passes({ keywords: 'fintech', title: 'director' }, 'Director | Fintech')).toBe(true);
  expect(impliedMatch({})).toEqual({ groups: [], exclude: [] });
});

test('any search implies rules that a user could have given', () => {
  const token = fc.oneof(
    fc.constantFrom('OR', 'AND', 'NOT', '(', ')', '"'),
    fc.stringMatching(/^[a-z+#]{1,5}$/),
  );
  fc.assert(
    fc.property(fc.array(token, { maxLength: 120, size: 'max' }), (tokens) => {
      const rules = impliedMatch({ keywords: tokens.join(' ') });
      expect(matchRulesSchema.parse(rules)).toEqual(rules);
    }),
    { seed: 1 },
  );
});
