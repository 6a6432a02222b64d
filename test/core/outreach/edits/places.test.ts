import fc from 'fast-check';
import { expect, test } from 'vitest';
import { placeAfterEdit } from '../../../../core/outreach/edits/places.js';
import { identifySteps } from '../../../../core/outreach/edits/step-ids.js';
import { numbered, placesOf, stepsAhead } from '../../../../core/outreach/sequence.js';

/** Each letter is a step and its id. `x(ab|c)` is a branch with its two ways, and `.` an end. */
function sequence(text) {
  return [...text.matchAll(/(\w)\((.*?)\|(.*?)\)|./g)].map(([whole, id, onTrue, onFalse]) =>
    id
      ? { id, type: 'branch', if: 'connected', onTrue: sequence(onTrue), onFalse: sequence(onFalse) }
      : { id: whole, type: whole === '.' ? 'end' : 'visit' },
  );
}

/** `had` names the steps that the lead has had, with `!` after a branch whose test failed. */
function toCome(before, after, had, at) {
  const passed = Object.fromEntries([...had.matchAll(/([^!])(!?)/g)].map(([, id, no]) => [id, !no]));
  const [old, now] = [placesOf(sequence(before)), placesOf(sequence(after))];
  return stepsAhead(now, placeAfterEdit(old, now, { stepId: at, passed, hasBegun: had !== '' }))
    .map(({ id }) => id)
    .join('');
}

test.each([
  ['a step is added ahead and one behind', 'awb', 'nawmb', 'a', 'w', 'wmb'],
  ['a step that it had is moved ahead', 'awb', 'wab', 'a', 'w', 'wb'],
  ['a step to come is moved behind', 'awbc', 'bawc', 'a', 'w', 'wc'],
  ['its step is removed', 'awb', 'nab', 'a', 'w', 'b'],
  ['its step and the next are removed', 'awbc', 'ac', 'a', 'w', 'c'],
  ['its step, the last, is removed', 'aw', 'a', 'a', 'w', ''],
  ['its step is replaced', 'awb', 'avb', 'a', 'w', 'vb'],
  ['every step is replaced', 'awb', 'nvm', 'a', 'w', 'vm'],
  ['its step is removed, and the next moved behind', 'awbc', 'bac', 'a', 'w', 'c'],
  ['its step is removed, and the last that it had moved to the end', 'awbc', 'bca', 'a', 'w', 'bc'],
  ['its step is removed, after one was put behind it', 'anwb', 'anb', 'a', 'w', 'b'],
  ['it is past the end, and steps are appended', 'a', 'nawb', 'a', null, 'wb'],
  ['it is past the end, and a step is moved from behind it to there', 'na', 'an', 'a', null, 'n'],
  ['it has left by an end step', 'a.b', 'a.bc', 'a.', null, ''],
  ['it is past the end of one way, and both ways grow', 'x(a|b)', 'x(ac|bd)e', 'x!b', null, 'de'],
  ['its step is the last of a way, and is removed', 'x(aw|b)c', 'x(a|bd)c', 'xa', 'w', 'c'],
  ['its whole branch is removed', 'ax(bw|c)d', 'ad', 'axb', 'w', 'd'],
  ['the branch that it waits at is unwrapped', 'ax(b|c)d', 'abd', 'a', 'x', 'bd'],
  ['its step is removed, and the next put in a new branch', 'awb', 'ax(b|c)', 'a', 'w', 'xbc'],
  ['its step is moved before the branch that it took', 'x(a|bwc)', 'wx(a|bc)', 'x!b', 'w', 'wc'],
  ['it has done nothing yet', 'ab', 'nba', '', 'a', 'nba'],
])('if %s', (_what, before, after, had, at, expected) => {
  expect(toCome(before, after, had, at)).toBe(expected);
});

test('a lead gets exactly the surviving steps that lay ahead of it, whatever is removed', () => {
  const all = [...'abcdefgh'];
  fc.assert(
    fc.property(fc.subarray(all, { minLength: 1 }), fc.integer({ min: 1, max: 8 }), (kept, at) => {
      const ahead = all.slice(at).filter((id) => kept.includes(id));
      expect(toCome(all.join(''), kept.join(''), all.slice(0, at).join(''), all[at] ?? null)).toBe(
        ahead.join(''),
      );
    }),
    { seed: 1 },
  );
});

test('no id is ever given to a second step, and the same edit gives the same ids', () => {
  const edits = fc.array(fc.array(fc.option(fc.nat(5)), { minLength: 1, maxLength: 6 }), { maxLength: 8 });
  fc.assert(
    fc.property(edits, (picks) => {
      let settings = { steps: numbered([{ type: 'visit' }, { type: 'visit' }]), removedSteps: [] };
      const ever = new Set(['1', '2']);
      for (const pick of picks) {
        const ids = [...placesOf(settings.steps).keys()];
        const given = pick.map((at, index) => ({
          type: 'visit',
          id: (pick.indexOf(at) === index && ids[at]) || null,
        }));
        const edit = () => identifySteps({ id: 'campaign', hasBegun: true }, settings, given);
        expect(edit()).toEqual(edit());
        settings = edit();
        for (const [index, { id }] of settings.steps.entries()) {
          expect(given[index].id ? id === given[index].id : !ever.has(id)).toBe(true);
          ever.add(id);
        }
      }
    }),
    { seed: 1 },
  );
});
