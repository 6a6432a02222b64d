import { withdrawIfDue } from '../../core/outreach/left-invitations.js';
import type { Dependencies } from '../dependencies.js';

export interface LeftInvitationInput {
  leadId: string;
  dueAt: number;
}

export interface LeftInvitationActivities {
  withdrawIfDue(input: LeftInvitationInput): Promise<{ leftMs: number }>;
}

export function createLeftInvitationActivities({ store }: Dependencies): LeftInvitationActivities {
  return {
    withdrawIfDue: async ({ leadId, dueAt }) => ({
      leftMs: await store.transact((tx) => withdrawIfDue(tx, leadId, new Date(dueAt))),
    }),
  };
}
