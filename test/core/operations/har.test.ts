import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readsInHar, slimHar } from '../../../core/operations/har.js';
import { holdsFor, isStorable, mutatedBytes, unlessRejected } from '../../support/mutations.js';

const idOf = (number) => `messengerConversations.${String(number).padStart(32, '0')}`;

const entryOf = ({ number, status, extra }) => ({
  extra,
  request: {
    method: 'GET',
    url: `https://www.linkedin.com/voyager/api/graphql?variables=(mailboxUrn:a)&queryId=${idOf(number)}`,
    headers: [{ name: 'cookie', value: 'li_at=AQEDsecret' }],
  },
  response: { status, content: extra },
});

const harOf = (requests) => JSON.stringify({ log: { version: '1.2', entries: requests.map(entryOf) } });

function* inChunks(bytes, size) {
  for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
}

const requests = fc.uniqueArray(
  fc.record({
    number: fc.nat(99),
    status: fc.constantFrom(200, 304, 400, 500),
    extra: fc.jsonValue({ maxDepth: 2, stringUnit: 'grapheme' }),
  }),
  { selector: ({ number }) => number, maxLength: 5 },
);

test('a HAR file gives the ids of its successful reads, wherever its chunks end, and so does its slim copy', () =>
  holdsFor(
    fc.tuple(requests, fc.integer({ min: 7, max: 300 })),
    async ([given, chunkSize]) => {
      const reads = await readsInHar(inChunks(Buffer.from(harOf(given)), chunkSize));
      expect(reads.map(({ id }) => id)).toEqual(
        given.filter(({ status }) => status < 400).map(({ number }) => idOf(number)),
      );
      const slim = await slimHar(new Blob([harOf(given)]));
      expect(slim).not.toContain('AQEDsecret');
      expect(await readsInHar([Buffer.from(slim)])).toEqual(reads);
    },
    40,
  ));

test('a damaged HAR file is read or rejected', () =>
  holdsFor(
    mutatedBytes(harOf([1, 2].map((number) => ({ number, status: 200, extra: { é: [1.5, null, true] } })))),
    async (bytes) =>
      expect(await unlessRejected(() => readsInHar(inChunks(bytes, 50)))).toSatisfy(isStorable),
    300,
  ));

test('JSON of any other shape is read or rejected', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom(null, 1, 'GET', true),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(
        fc.constantFrom('log', 'entries', 'request', 'response', 'url', 'method', 'status', '__proto__'),
        tie('value'),
        { maxKeys: 3 },
      ),
    ),
  }));
  return holdsFor(
    fc.oneof(value, fc.record({ log: fc.record({ entries: value }) })),
    async (json) =>
      expect((await unlessRejected(() => readsInHar([Buffer.from(JSON.stringify(json))]))) ?? []).toEqual([]),
    200,
  );
});
