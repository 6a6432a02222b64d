import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseAddress } from '../../../core/people/address.js';
import { profileUrl } from '../../../core/people/person.js';
import { inputText } from '../../support/inputs.js';

test.each(JSON.parse(inputText('profile-urls.json')))(
  '$note: $input',
  ({ input, expected, alsoAcceptable = [] }) => {
    const { message: _message, ...address } = parseAddress(input);
    expect([expected, ...alsoAcceptable]).toContainEqual(address);
  },
);

test.each([
  ['/in/%C3%A7etin-example-12', { publicId: 'çetin-example-12' }],
  ['/in/çetin-example-12', { publicId: 'çetin-example-12' }],
  ['/in/r%C3%A9my-example-34', { publicId: 'rémy-example-34' }],
  ['de.linkedin.com/in/x?trk=y', { publicId: 'x' }],
  ['x/../../feed', { kind: 'refused' }],
  ['linkedin.com/in/x/../../feed', { kind: 'refused' }],
  ['linkedin.com/in/x/%2e%2e/%2e%2e/feed', { kind: 'refused' }],
])('%s', (input, expected) => {
  expect(parseAddress(input)).toMatchObject(expected);
});

test('any text is refused or names someone whose address reads back the same', () => {
  const texts = fc.tuple(fc.constantFrom('', '/in/', 'linkedin.com/in/'), fc.string({ unit: 'grapheme' }));
  fc.assert(
    fc.property(texts, ([prefix, rest]) => {
      const address = parseAddress(prefix + rest);
      if (address.kind === 'person') expect(parseAddress(profileUrl(address))).toEqual(address);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
