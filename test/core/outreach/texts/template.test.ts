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

const doubled = (filter, times) =>
  `{% assign a = "x" | split: "," %}${`{% assign a = a | ${filter} %}`.repeat(times)}`;

test.each([
  ['push', `${doubled('push: a', 18)}{{a.size}}`],
  ['unshift', `${doubled('unshift: a', 18)}{{a.size}}`],
  ['group_by', `${doubled('push: a | group_by: "size"', 18)}{{a.size}}`],
  ['comparing a long list', `{% assign a = (1..9000) %}${'{% if a == a %}x{% endif %}'.repeat(50)}`],
  ['when', `{% assign a = (1..9000) %}{% case a %}{% when ${Array(50).fill('a')} %}x{% endcase %}`],
  ['a long property', `{{(1..1000) | where: "${Array(1000).fill('a').join('.')}" | size}}`],
  ['a date format', `{{1 | date: "${'%B'.repeat(2000)}" | size}}`],
  ['splitting white space', `{{"x${' '.repeat(9000)}x" | split: " "}}`],
])('a template that does too much work by %s is refused, and holds a stored lead', (_name, template) => {
  expect(faultIn(template, [])).toContain('too much work');
  expect(render(template, values, 200)).toMatchObject({ reason: 'too_long' });
});

test('a template, and a sequence, can have only so much to parse', () => {
  expect(faultIn('{{title}}'.repeat(500), [])).toBeUndefined();
  expect(faultIn('{{title}}'.repeat(501), [])).toContain('over 500 variables');
  // One that is already stored is still filled in.
  expect(render('{{firstName}}'.repeat(501), values, 8000)).toEqual({ text: 'Ada'.repeat(501) });
  expect(faultIn(`{{title | default: "${'word '.repeat(600)}"}} ${'word '.repeat(600)}`, [])).toBeUndefined();
  const fits = (count) =>
    stepsSchema.safeParse(Array(count).fill({ type: 'message', text: 'x'.repeat(20_000) })).success;
  expect([fits(10), fits(11)]).toEqual([true, false]);
});

test('list filters and long values still work, and a missing value beside them is named', () => {
  const long = valuesOf({ bio: 'word '.repeat(2000), tags: 'b,a,b' });
  const template =
    '{{tags | split: "," | push: "c" | uniq | sort | join: "-"}} {{bio | strip | capitalize | truncate: 7}}';
  expect(render(template, long, 200)).toEqual({ text: 'a-b-c Word...' });
  const others = Array.from({ length: 30 }, (_, index) => `{{other${index}}}`).join('');
  expect(render(template + others, long, 200)).toMatchObject({ message: 'The lead has no other0.' });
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
