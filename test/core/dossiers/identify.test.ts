import { expect, test } from 'vitest';
import { companyRefIn } from '../../../core/companies/company.js';
import { certainMatch } from '../../../core/companies/identify.js';

test.each([
  ['Acme, Inc.', { companyName: 'Acme, Inc.' }],
  ['Mercury', { companyName: 'Mercury' }],
  ['AT&T', { companyName: 'AT&T' }],
  ['Novo Nordisk A/S', { companyName: 'Novo Nordisk A/S' }],
  ['acme-labs', { companySlug: 'acme-labs' }],
  ['caf%C3%A9', { companySlug: 'café' }],
  [' 1035 ', { companyId: '1035' }],
  ['https://de.linkedin.com/company/Acme/about/', { companySlug: 'acme' }],
  ['HTTPS://WWW.Acme.co.uk/about?x=1', { companyWebsite: 'acme.co.uk' }],
  ['careers.acme.com', { companyWebsite: 'acme.com' }],
  ['ann@acme.com', { companyWebsite: 'acme.com' }],
  ['https://acme.github.io', { companyWebsite: 'acme.github.io' }],
  ['github.com', { companyWebsite: 'github.com' }],
  ...['github.com/acme', 'ann@gmail.com', 'linkedin.com/in/ann', 'https://', 'N/A', '-', ''].map((text) => [
    text,
    undefined,
  ]),
])('%j is read as %j', (text, ref) => {
  expect(companyRefIn(text)).toEqual(ref);
});

test.each([
  ['Acme GmbH', ['Acme', 'Acme Robotics'], 'Acme'],
  ['Acme', ['Acme Ltd', 'Acme Robotics'], 'Acme Ltd'],
  ['ACME INC', ['Acme GmbH', 'Acme, Inc.'], 'Acme, Inc.'],
  ['Acme GmbH', ['Acme, Inc.'], undefined],
  ['Acme GmbH', ['Acme', 'Acme, Inc.'], undefined],
  ['Acme', ['Acme', 'Acme'], undefined],
  ['Acme', ['Acme Holdings'], undefined],
  ['Acme (Spain)', ['Acme'], undefined],
])('%s among %j is %s', (name, names, expected) => {
  const matches = names.map((one, index) => ({ id: String(index), name: one }));
  expect(certainMatch(name, matches)?.name).toBe(expected);
});
