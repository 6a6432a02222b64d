import { expect, test } from 'vitest';
import { placeAfterEdit } from '../../../../core/outreach/edits/places.js';
import { placesOf, stepsAhead } from '../../../../core/outreach/sequence.js';

const TYPES = { i: 'invite', v: 'wait', w: 'wait', p: 'visit' };

/** Each letter is a step and its id: `i` invites, `v` and `w` wait, `p` visits, and `x(ab|c)` branches. Any other is a message. */
function sequence(text) {
  return [...text.matchAll(/(\w)\((.*?)\|(.*?)\)|./g)].map(([whole, id, onTrue, onFalse]) =>
    id
      ? { id, type: 'branch', if: 'accepted', onTrue: sequence(onTrue), onFalse: sequence(onFalse) }
      : { id: whole, type: TYPES[whole] ?? 'message' },
  );
}

const INVITED = { isInvited: true };
const APPROVED = { isCommitted: true };

test.each([
  ['a wait is put after the invitation', 'ia', 'iwa', 'i', 'a', 'wa', INVITED],
  [
    'a message is put before the wait that counts from the acceptance',
    'iwa',
    'ibwa',
    'i',
    'w',
    'bwa',
    INVITED,
  ],
  ['a message is put between the invitation and a visit', 'ipa', 'ibpwa', 'ip', 'a', 'bwa', INVITED],
  ['a visit is put before the branch that it waits at', 'ix(a|b)', 'ipx(a|b)', 'i', 'x', 'pxab', INVITED],
  ['its message is moved into a new branch', 'ia', 'ix(a|b)', 'i', 'a', 'xab', INVITED],
  ['a visit is put before the invitation', 'ia', 'pia', 'i', 'a', 'a', INVITED],
  ['a wait is put before a message that waits for its turn', 'ab', 'awb', 'a', 'b', 'wb'],
  ['a wait is put before a message that has been approved', 'ab', 'awb', 'a', 'b', 'b', APPROVED],
  ['a message is put before a wait that has begun', 'iawb', 'iacwb', 'ia', 'w', 'wb'],
  ['a visit that it had is replaced by a wait', 'ipa', 'iwb', 'ip', 'a', 'wb'],
  ['a message that it had is replaced', 'ab', 'cwb', 'a', 'b', 'wb'],
  ['a wait that is over is moved before the next message', 'wab', 'awb', 'w', 'a', 'awb'],
  ['its wait is retyped out of a branch', 'ix(wa|)', 'iva', 'ix', 'w', 'va'],
  ['the wait after its branch is retyped out of it', 'ix(wa|)', 'iva', 'i', 'x', 'va', INVITED],
  ['its wait is retyped into a branch, with a message that it had', 'iawb', 'ix(avb|c)', 'ia', 'w', 'vb'],
  ['everything is retyped into a branch, in other words', 'iawb', 'ix(cvd|e)', 'ia', 'w', 'vd'],
  ['only what it has yet to get is put into a branch', 'awb', 'ax(wb|c)', 'a', 'w', 'xwbc'],
  ['the branch that it took is retyped', 'ix(a|wb)', 'iy(a|vb)', 'ix!', 'w', 'vb'],
  ['its wait is moved to the way that it did not take', 'x(awb|)', 'x(ab|w)', 'xa', 'w', 'b'],
])('if %s', (_what, before, after, had, stepId, expected, more) => {
  const passed = Object.fromEntries([...had.matchAll(/([^!])(!?)/g)].map(([, id, no]) => [id, !no]));
  const [old, now] = [placesOf(sequence(before)), placesOf(sequence(after))];
  const place = placeAfterEdit(old, now, { stepId, passed, hasBegun: true, ...more });
  expect(
    stepsAhead(now, place)
      .map(({ id }) => id)
      .join(''),
  ).toBe(expected);
});
