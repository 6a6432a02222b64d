import { AsyncLocalStorage } from 'node:async_hooks';
import { aroundEach } from 'vitest';

/** Above the members that tests name, and below `system.people`. */
const [FIRST, EACH] = [600, 10];

const ownMembers = new AsyncLocalStorage();

const testsIn = (task) => (task.type === 'test' ? [task] : task.tasks.flatMap(testsIn));

/**
 * A member's number decides whom it knows. Tests that run at once would take numbers from one counter
 * in an order that differs from run to run, so each gets a range of its own.
 */
export function keepMembersApart() {
  aroundEach((runTest, { task }) => {
    if (!task.concurrent) return runTest();
    const first = FIRST + EACH * testsIn(task.file).indexOf(task);
    return ownMembers.run(
      Array.from({ length: EACH }, (_, index) => first + index),
      runTest,
    );
  });
}

export const nextOwnMember = () => ownMembers.getStore()?.shift();
