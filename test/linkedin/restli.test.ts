import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeQuery, encodeRestli } from '../../linkedin/wire/restli.js';
import { BadRequest, parseQuery, parseRestli } from '../../sandbox/http/restli.js';
import { holdsFor, mutatedText } from '../support/mutations.js';

const text = fc.string({ unit: fc.constantFrom(...'a é😀&=+#%?,:()\'"\n', 'List(', "''") });
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    text,
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(text, tie('value'), { maxKeys: 3 }),
  ),
}));

test('a query reads back unchanged', () =>
  holdsFor(
    fc.dictionary(fc.constantFrom('q', 'variables', 'ids'), value),
    (parameters) => expect(parseQuery(encodeQuery(parameters))).toEqual(parameters),
    200,
  ));

test('a text that was cut in the middle of a character is still encoded', () => {
  expect(parseRestli(encodeRestli('a😀'.slice(0, 2)))).toBe('a\ufffd');
});

test('damaged Rest.li is a bad request, or a value that can be written again', () =>
  holdsFor(
    mutatedText("(query:(keywords:a%20b,filters:List((key:geo,value:List(1,2)),())),start:0,empty:'')"),
    (damaged) => {
      let parsed: unknown;
      try {
        parsed = parseRestli(damaged);
      } catch (error) {
        return expect(error).toBeInstanceOf(BadRequest);
      }
      expect(parseRestli(encodeRestli(parsed))).toEqual(parsed);
    },
    500,
  ));

test.each(['List(', '(a:'])('%s nested without end is a bad request', (opening) => {
  expect(() => parseRestli(opening.repeat(10_000))).toThrow(BadRequest);
});
