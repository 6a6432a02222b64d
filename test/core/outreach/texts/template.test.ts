import fc from 'fast-check';
import { expect, test } from 'vitest';
import { numbered, placesOf, stepsSchema, variantFor } from '../../../../core/outreach/sequence.js';
import { render } from '../../../../core/outreach/texts/template.js';
import { faultIn } from '../../../../core/outreach/texts/template-faults.js';
import { withChoicesMade } from '../../../../core/wording/choices.js';

const valuesOf = (texts) =>
  new Map(Object.entries(texts).map(([name, text]) => [name, { text, given: text }]));
const values = valuesOf({ firstname: 'Ada', jobtitle: '{{ 7 }} & <CEO>', opener: 'Hi {{ firstName }}' });

test.each([
  ['Hi {{firstName}}', { text: 'Hi Ada' }],
  ['Hi {{company | default: "there"}}', { text: 'Hi there' }],
  ['Hi{% if company %} at {{company}}{% endif %}!', { text: 'Hi!' }],
  ['{{jobTitle}} / {{fields["Job Title"]}}', { text: '{{ 7 }} & <CEO> / {{ 7 }} & <CEO>' }],
  ['{{opener}}', { reason: 'placeholder' }],
  ['Hi {{company}},', { reason: 'missing_value', message: 'The lead has no company.' }],
  ['Hi {{company | upcase}},', { reason: 'missing_value' }],
  ['{% if company %}Hi{% endif %}', { reason: 'missing_value' }],
  [`${'x'.repeat(198)}{{firstName}}`, { reason: 'too_long' }],
  ['{{(1..999999999) | join}}', { reason: 'too_long' }],
  [`{% assign a = "xx" %}${'{% assign a = a | append: a %}'.repeat(60)}{{a}}`, { reason: 'too_long' }],
])('%s', (template, expected) => {
  expect(render(template, values, 200)).toMatchObject(expected);
});

test.each([
  ['{{frstName}}', 'no variable "frstName"'],
  ['{% if secret %}x{% endif %}', 'no variable "secret"'],
  ['{{fields.Other}}', 'no variable "Other"'],
  ['Hi {firstName}', 'Write {{firstName}}'],
  ['{% include "package.json" %}', 'not found'],
  ['{% render "package.json" %}', 'not found'],
  ['{% for a in (1..9) %}{% endfor %}', 'not found'],
  ['{{firstName | shout}}', 'undefined filter'],
  ['{{firstName', 'Write {{firstName}}'],
  ['{% if firstName %}Hi', 'not closed'],
  ['{Hi|Hello there', 'not closed'],
  ['{{company size}}', 'no variable "company size"'],
])('%s is refused', (template, cause) => {
  expect(faultIn(template, ['Job Title'])).toContain(cause);
});

test('no rendered text holds a placeholder, whether the template or a value brought it', () => {
  const marks = [
    '{ }',
    '{{ }}',
    '[ ]',
    '[[ ]]',
    '< >',
    '<< >>',
    '% %',
    '%% %%',
    '# #',
    '*| |*',
    '$\x7b }',
    '{! }',
    '{ }}',
    '{{ }',
  ];
  const names = [
    'firstName',
    'first_name',
    'First Name',
    'FIRSTNAME',
    'Company',
    'company_name',
    'Your Name',
    'Job Title',
  ];
  const placeholder = fc
    .tuple(fc.constantFrom(...marks), fc.constantFrom(...names))
    .map(([pair, name]) => pair.replace(' ', name));
  const prose = fc.constantFrom(
    'Hi',
    '20%',
    '#hiring',
    '[2 min]',
    '{9, 11}',
    'a | b',
    '{yes|no}',
    '{{opener}}',
    ':-)',
  );
  const words = fc
    .array(fc.oneof({ arbitrary: prose, weight: 5 }, placeholder), { minLength: 1, maxLength: 5 })
    .map((all) => all.join(' '));
  let rendered = 0;
  fc.assert(
    fc.property(words, fc.oneof(placeholder, fc.constant('Nice talk')), (template, opener) => {
      if (faultIn(template, ['Opener'])) return;
      const chosen = withChoicesMade(template, ([first]) => first);
      const { text = '' } = render(chosen, valuesOf({ firstname: 'Ada', company: 'Acme', opener }), 8000);
      rendered += Number(text !== '');
      expect(text).not.toMatch(/name|company|title|opener|yes\|/i);
    }),
    { seed: 1, numRuns: 1500 },
  );
  expect(rendered).toBeGreaterThan(500);
});

test('variants follow their weights', () => {
  const steps = stepsSchema.parse([
    { type: 'message', variants: [{ text: 'a', weight: 3 }, { text: 'b' }, { text: 'c', weight: 0 }] },
  ]);
  const names = Array.from(
    { length: 4000 },
    (_, lead) => variantFor(placesOf(numbered(steps)).get('1'), String(lead)).name,
  );
  expect(new Set(names)).toEqual(new Set(['A', 'B']));
  expect(Math.abs(names.filter((name) => name === 'A').length - 3000)).toBeLessThan(120);
});
