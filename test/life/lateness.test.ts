import { expect, test } from 'vitest';
import { judgeLateness } from './judge/lateness.js';
import type { Survey } from './judge/survey.js';
import type { Fact } from './world/facts.js';
import { Past } from './world/past.js';

type Write = [person: string, seconds: number];

const fact = (type: Fact['type'], seconds: number, fields: object): Fact =>
  ({ type, asked: seconds * 1000, answered: seconds * 1000, ...fields }) as Fact;
const campaign = fact('campaign', 0, {
  id: 'id',
  tag: 'c1',
  steps: ['message', 'wait', 'message'],
  senders: ['ann'],
});

/** Each write is a message of the one campaign. */
function findingsOf(writes: Write[], moreFacts: Fact[] = []): string[] {
  const facts = [fact('paced', 0, { account: 'ann', pace: { gapSeconds: 2 } }), campaign, ...moreFacts];
  const deeds = writes.map(([person, seconds]) => ({
    kind: 'message',
    member: 'ann',
    person,
    people: [person],
    text: '[c1.0 v1] Hi',
    at: seconds * 1000,
    causes: [{ campaign, account: 'ann', since: 0 }],
    past: new Past(facts, seconds * 1000),
  }));
  const requests = deeds.map(({ member, at }) => ({ member, at, method: 'POST', operation: 'send_message' }));
  return judgeLateness({ deeds, requests } as unknown as Survey, facts).map(({ kind }) => kind);
}

test('a follow-up is late if its account stood idle, unless something held it meanwhile', () => {
  const toPia = (...times: number[]): Write[] => times.map((seconds) => ['Pia', seconds]);
  const writes = toPia(1, 40);
  expect(findingsOf(writes)).toEqual(['late: a follow-up waits while its account is idle']);
  expect(findingsOf(writes, [fact('controlled', 38, { id: 'id', command: 'resume' })])).toEqual([]);
  expect(findingsOf(toPia(1, 8))).toEqual([]);
});

test('a follow-up is late if first approaches keep going before it', () => {
  const overtaken: Write[] = [
    ['Pia', 1],
    ['Quinn', 18],
    ['Rosa', 21],
    ['Pia', 24],
  ];
  expect(findingsOf(overtaken)).toEqual(['late: a follow-up waits behind first approaches']);
  expect(findingsOf(overtaken.toSpliced(2, 1))).toEqual([]);
});
