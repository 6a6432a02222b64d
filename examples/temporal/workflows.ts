import { proxyActivities } from '@temporalio/workflow';
import type { AndanteActivities, OutreachResult } from 'andante/temporal';

const andante = proxyActivities<AndanteActivities>({
  // A campaign can take months. The heartbeat timeout is what notices a lost worker.
  startToCloseTimeout: '365 days',
  heartbeatTimeout: '30 seconds',
  cancellationType: 'WAIT_CANCELLATION_COMPLETED',
});

/** Researches a company, invites its executives, and returns how their leads ended. */
export async function approachLeaders(company: string): Promise<OutreachResult['leads']> {
  const { dossierId } = await andante.runDossier({ company }, { cancelJob: true });

  const { listId, size } = await andante.listFromDossier({ dossierId, seniorities: ['executive'] });
  if (size === 0) return {};

  const { leads } = await andante.runOutreach(
    {
      name: `Leaders of ${company}`,
      listId,
      steps: [{ type: 'invite' }, { type: 'message', text: 'Thanks for connecting, {{firstName}}.' }],
    },
    { cancelJob: true },
  );
  return leads;
}
