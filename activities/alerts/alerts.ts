import { endLimitIfOver } from '../../core/accounts/limits.js';
import { sendDigestIfDue } from '../../core/alerts/send-digest.js';
import type { Dependencies } from '../dependencies.js';

export interface AlertActivities {
  endLimitIfOver(input: { limitId: string }): Promise<{ leftMs: number }>;
  sendDigestIfDue(input: { digestId: string }): Promise<{ nextInMs: number | null }>;
}

export function createAlertActivities({ store }: Dependencies): AlertActivities {
  return {
    endLimitIfOver: async ({ limitId }) => ({
      leftMs: await store.transact((tx) => endLimitIfOver(tx, limitId)),
    }),
    sendDigestIfDue: async ({ digestId }) => ({
      nextInMs: await store.transact((tx) => sendDigestIfDue(tx, digestId)),
    }),
  };
}
