import { expect, test } from 'vitest';
import { ApiError } from '../../../api/contract/client.js';
import { afterFailure, newAttempt } from '../../../clients/dashboard/attempt.js';
import { Edit } from '../../../clients/dashboard/ui/edit.js';
import { merge } from '../../../clients/dashboard/ui/merge.js';

const wait = (duration) => ({ id: 'w', type: 'wait', duration });
const price = (amount) => ({ id: 'm', type: 'message', text: `The price is ${amount}` });
const VISIT = { type: 'visit' };
const BASE = [wait('2d'), price(100)];

test.each([
  ['different steps', [wait('3d'), price(100)], [wait('2d'), price(200)], [wait('3d'), price(200)]],
  ['a new step and a text', [VISIT, ...BASE], [wait('2d'), price(200)], [VISIT, wait('2d'), price(200)]],
  ['a text and a removal', [wait('2d'), price(200)], [price(100)], [price(200)]],
])('edits of %s are put together', (_name, mine, theirs, value) => {
  expect(merge(BASE, mine, theirs)).toEqual({ value, conflicts: [] });
});

test.each([
  ['one text', [wait('2d'), price(150)], [wait('3d'), price(200)], [wait('3d'), price(150)]],
  ['a step that the other removed', [wait('2d'), price(150)], [wait('2d')], [wait('2d'), price(150)]],
  ['a step that the user removed', [wait('2d')], [wait('2d'), price(200)], [wait('2d')]],
  ['the order', [VISIT, ...BASE], [price(200), wait('2d')], [VISIT, wait('2d'), price(200)]],
])("edits of %s conflict, and the user's stays", (_name, mine, theirs, value) => {
  expect(merge(BASE, mine, theirs)).toEqual({ value, conflicts: [expect.anything()] });
});

test("taking the other's text keeps the user's change to another step", () => {
  const edit = new Edit(BASE, [wait('3d'), price(150)]);
  expect(edit.yieldingTo([wait('2d'), price(200)]).value).toEqual([wait('3d'), price(200)]);
  expect(new Edit('Old', 'Mine').yieldingTo('Theirs')).toBeNull();
});

test("the user's own save is no conflict with what they have typed since", () => {
  const edit = new Edit('Old', 'New and more', ['New ']);
  expect([edit.over('New').conflicts, edit.over('Other').conflicts]).toEqual([[], ['Other']]);
});

test('a sent form keeps only what was added during the send', () => {
  const left = (sent, now) => new Edit('', now).afterSending(new Edit('', sent))?.value;
  expect([left('Hi', 'Hi'), left('Hi', 'Hi again'), left('Hi', 'Other'), left(['a'], ['a', 'b'])]).toEqual([
    undefined,
    'again',
    'Other',
    ['b'],
  ]);
});

test('an idempotency key outlasts any refusal once a response has been lost, until it is known to be used', () => {
  const failure = (statusCode, code) => new ApiError({ statusCode, code, message: '' });
  const first = newAttempt();
  const keyAfter = (...errors) => errors.reduce(afterFailure, first).idempotencyKey;
  expect(keyAfter(failure(400))).not.toBe(first.idempotencyKey);
  expect(keyAfter(failure(500), failure(400), failure(429))).toBe(first.idempotencyKey);
  expect(keyAfter(failure(503), failure(409, 'idempotency_conflict'))).not.toBe(first.idempotencyKey);
});
