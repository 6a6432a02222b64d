import { expect, test } from 'vitest';
import { GENERATION } from '../../core/temporal/task-queue.js';
import { readRecording, replayFailuresIn } from '../../scripts/histories.js';
import * as workflows from '../../workflows/index.js';
// The first to install the SDK's runtime decides where its logs go, and other tests in this process read them.
import '../support/system.js';

const { generation, histories } = readRecording();
const RECORD = 'Run `npm run record:histories`.';

test('every workflow type has a recorded history of the present generation', () => {
  expect(generation, RECORD).toBe(GENERATION);
  const types = histories.map(
    ({ history }) => history.events[0].workflowExecutionStartedEventAttributes.workflowType.name,
  );
  expect(
    Object.keys(workflows).filter((type) => !types.includes(type)),
    RECORD,
  ).toEqual([]);
});

test('the recorded histories replay, and one that was tampered with does not', async () => {
  const visit = /"name":"visitNextProfile"/g;
  const crawl = histories.map(({ history }) => JSON.stringify(history)).find((text) => text.match(visit));
  const tampered = { workflowId: 'tampered', history: JSON.parse(crawl.replaceAll(visit, '"name":"other"')) };
  expect(
    await replayFailuresIn([...histories, tampered]),
    `Runs under way would break. Raise GENERATION in core/temporal/task-queue.ts. ${RECORD}`,
  ).toEqual(['tampered: DeterminismViolationError']);
});
