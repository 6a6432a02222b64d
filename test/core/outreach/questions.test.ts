import { expect, test } from 'vitest';
import { approachOf } from '../../../core/outreach/admission.js';
import { roomForQuestions } from '../../../core/outreach/questions/room.js';
import { numbered, stepsSchema } from '../../../core/outreach/sequence.js';

const steps = numbered(
  stepsSchema.parse([{ type: 'follow' }, { type: 'ask' }, { type: 'invite' }, { type: 'ask' }]),
);
const leads = (count, status, stepId) => Array(count).fill({ status, stepId, contactedAt: new Date(0) });
const roomWith = (open, timeoutsSinceAnswer = 0) =>
  roomForQuestions(steps, approachOf(steps, { isConnected: false }), open, timeoutsSinceAnswer);

test('only the questions before a first approach limit how many leads begin', () => {
  expect(
    roomWith([...leads(20, 'active', '2'), ...leads(5, 'paused', '2'), ...leads(70, 'active', '4')]),
  ).toBe(30);
  expect(roomWith(leads(70, 'active', '4'))).toBe(Infinity);
});

test('leads that are held for a timeout stop a campaign only while nobody answers', () => {
  expect(roomWith(leads(50, 'held', '2'), 50)).toBe(0);
  expect(roomWith(leads(200, 'held', '2'), 3)).toBe(47);
});
