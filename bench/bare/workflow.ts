import { proxyActivities, sleep } from '@temporalio/workflow';

const { nothing } = proxyActivities<{ nothing(): Promise<void> }>({ startToCloseTimeout: '1 minute' });

export async function bareLoop(): Promise<never> {
  for (;;) {
    await sleep('1 second');
    await nothing();
  }
}
