import { expect, test } from 'vitest';
import { matchSteps } from '../../../core/definitions/match-steps.js';
import { numbered, positionsOf, stepsSchema } from '../../../core/outreach/sequence.js';
import { seededRandom } from '../../../core/random.js';

const say = (text, id) => ({ type: 'message', text, id });
const wait = (duration) => ({ type: 'wait', duration });
const branch = (field, onTrue, onFalse = []) => ({ type: 'branch', if: { field }, onTrue, onFalse });
const [THANKS, CALL] = ['Thanks for connecting with me', 'Are you open to a call'];

function idsOf(before, after, names = {}) {
  const campaign = {
    steps: numbered(stepsSchema.parse(before)),
    hasBegun: true,
    idsByName: new Map(Object.entries(names)),
  };
  return positionsOf(matchSteps(campaign, stepsSchema.parse(after))).map(({ step }) => step.id);
}

test.each([
  ['a step is put first', [say(THANKS)], [say(CALL), say(THANKS)], [null, '1']],
  ['the first is removed', [say(THANKS), say(CALL)], [say(CALL)], ['2']],
  ['two swap', [say(THANKS), say(CALL)], [say(CALL), say(THANKS)], ['2', '1']],
  ['both are reworded', [say(THANKS), say(CALL)], [say(`${THANKS}!`), say(`${CALL}?`)], ['1', '2']],
  [
    'an invitation gets a note',
    [{ type: 'invite' }],
    [{ type: 'visit' }, { type: 'invite', note: 'Hi' }],
    [null, '1'],
  ],
  [
    'a wait becomes like another',
    [wait('2d'), say(THANKS), wait('3d'), say(CALL)],
    [wait('3d'), say(THANKS), wait('3d'), say(CALL)],
    ['1', '2', '3', '4'],
  ],
  [
    'a branch is put before another',
    [branch('a', [say(THANKS)])],
    [branch('b', []), branch('a', [say(THANKS)])],
    [null, '1', '1.true.1'],
  ],
  ['ids are renumbered', [say(THANKS)], [say(CALL, '1'), say(THANKS, '2')], [null, '1']],
])('steps keep their ids when %s', (_what, before, after, ids) => {
  expect(idsOf(before, after)).toEqual(ids);
});

test.each([
  ['one is reworded and one is put before it', [say(THANKS)], [say(CALL), say(`${THANKS}!`)]],
  ['one is reworded and one is removed', [say(THANKS), say(CALL)], [say(`${CALL}?`)]],
  ['a reworded one takes the place of another', [say(THANKS), say(CALL)], [say('Hello'), say(`${THANKS}!`)]],
  [
    'two steps with one text become one',
    [branch('a', [say(CALL)], [say(CALL)])],
    [branch('a', []), say(CALL)],
  ],
])('it does not guess when %s', (_what, before, after) => {
  expect(() => idsOf(before, after)).toThrow(/could send a text twice/);
});

test('an id settles what would be a guess', () => {
  expect(idsOf([say(THANKS)], [say(CALL, 'call'), say('Other words', 'thanks')], { thanks: '1' })).toEqual([
    null,
    '1',
  ]);
});

test('whatever is moved, added, removed or reworded, a text keeps its id or the change is refused', () => {
  const random = seededRandom('match steps');
  let accepted = 0;
  for (let round = 0; round < 500; round++) {
    const topics = ['alpha', 'beta', 'gamma', 'delta'].slice(0, 1 + Math.floor(random() * 4));
    const kept = topics.flatMap((topic, index) =>
      random() < 0.2
        ? []
        : {
            id: String(index + 1),
            text: random() < 0.3 ? `${topic} again` : topic,
            at: index + random() * 2,
          },
    );
    const after = [
      ...kept,
      ...(kept.length === 0 || random() < 0.4 ? [{ text: 'new', at: random() * 5 }] : []),
    ].sort((first, second) => first.at - second.at);
    let ids = [];
    try {
      ids = idsOf(
        topics.map((topic) => say(topic)),
        after.map(({ text }) => say(text)),
      );
    } catch (error) {
      expect(error.code).toBe('conflict');
      continue;
    }
    accepted++;
    expect(ids.filter((_id, index) => after[index].id)).toEqual(after.flatMap(({ id }) => id ?? []));
  }
  expect(accepted).toBeGreaterThan(250);
});
