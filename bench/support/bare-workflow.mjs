import { proxyActivities, sleep } from '@temporalio/workflow';

const { nothing } = proxyActivities({ startToCloseTimeout: '1 minute' });

export async function bareLoop() {
  for (;;) {
    await sleep('1 second');
    await nothing();
  }
}
