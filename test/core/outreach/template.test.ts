import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cleanFirstName } from '../../../core/outreach/first-name.js';
import { placesOf, stepsSchema, variantFor } from '../../../core/outreach/sequence.js';
import { faultIn, render } from '../../../core/outreach/template.js';

const values = new Map([
  ['firstname', 'Ada'],
  ['jobtitle', '{{ firstName }} & <CEO>'],
]);

test.each([
  ['🚀 Priyamvada', 'Priyamvada'],
  ['Dr. Ilse', 'Ilse'],
  ['J\ufffdrn', undefined],
  ['\x1b[32mIlse\x1b[0m', undefined],
  ['Prof. Dr.-Ing. Jörn', 'Jörn'],
  ['Dr.Tobias', 'Tobias'],
  ['Tobias, PhD', 'Tobias'],
  ['Marit MBA ✨', 'Marit'],
  ['MARIT', 'Marit'],
  ['jean-luc', 'Jean-Luc'],
  ['DeShawn', 'DeShawn'],
  ['Mary Jane', 'Mary Jane'],
  ['Robert (Bob)', 'Robert'],
  ['J. Robert', 'Robert'],
  ['𝗔𝗱𝗮', 'Ada'],
  ['志远', '志远'],
  ['Drew', 'Drew'],
  ['K.', undefined],
  ['🔥', undefined],
  ['N/A', undefined],
])('%s is greeted as %s', (given, expected) => {
  expect(cleanFirstName(given)).toBe(expected);
});

test('a greeting is never empty and holds no picture', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (given) => {
      expect(cleanFirstName(given) ?? 'none').toMatch(/^\p{L}\P{Extended_Pictographic}*$/u);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test.each([
  ['Hi {{firstName}}', { text: 'Hi Ada' }],
  ['Hi {{company | default: "there"}}', { text: 'Hi there' }],
  ['Hi{% if company %} at {{company}}{% endif %}!', { text: 'Hi!' }],
  ['{{jobTitle}} / {{fields["Job Title"]}}', { text: '{{ firstName }} & <CEO> / {{ firstName }} & <CEO>' }],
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
  ['{{firstName', 'not closed'],
])('%s is refused', (template, cause) => {
  expect(faultIn(template, ['Job Title'])).toContain(cause);
});

test('variants follow their weights', () => {
  const steps = stepsSchema.parse([
    { type: 'message', variants: [{ text: 'a', weight: 3 }, { text: 'b' }, { text: 'c', weight: 0 }] },
  ]);
  const names = Array.from(
    { length: 4000 },
    (_, lead) => variantFor(placesOf(steps).get('1'), String(lead)).name,
  );
  expect(new Set(names)).toEqual(new Set(['A', 'B']));
  expect(Math.abs(names.filter((name) => name === 'A').length - 3000)).toBeLessThan(120);
});
