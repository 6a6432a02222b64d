import { type ReactNode, useState } from 'react';
import { isBrief } from '../../../../core/jobs/waiting.js';
import { api, useAccounts, useApi } from '../../api.js';
import { ActionButton } from '../../ui/buttons.js';
import { WhyItWaits } from '../../ui/job.js';
import { type Need, Needs } from '../../ui/needs.js';
import { Problem } from '../../ui/states.js';

/** The problems that stop messages from being received or sent. */
const TROUBLES: Need['kind'][] = [
  'session_expired',
  'browser_offline',
  'writes_held',
  'sync_stopped',
  'sync_failing',
  'sync_paused',
];

interface Sync {
  name: string;
  jobId: string;
}

/** A successful sync needs no notice, because its messages appear in the inbox. */
function SyncTrouble({ name, jobId }: Sync): ReactNode {
  const job = useApi('GET /jobs/:jobId', { params: { jobId } }).data?.job;
  if (job?.error)
    return (
      <Problem
        error={{ ...job.error, message: `The inbox of ${name} was not synced. ${job.error.message}` }}
      />
    );
  const waiting = job?.progress.waiting;
  return (
    waiting &&
    !isBrief(waiting) && (
      <p className="notice warn" role="status">
        The inbox sync for {name} is waiting. <WhyItWaits waiting={waiting} />
      </p>
    )
  );
}

/** The button that syncs every account, and the notices that say why the inbox may be out of date. */
export function useSync(): [button: ReactNode, notices: ReactNode] {
  const accounts = useAccounts() ?? [];
  const { items = [], paused = [] } = useApi('GET /attention').data ?? {};
  const [syncs, setSyncs] = useState<Sync[]>([]);
  async function syncAll(): Promise<void> {
    const signedIn = accounts.filter(({ sessionValid }) => sessionValid);
    // With no session at all, the API's refusal says why nothing can be synced.
    const started = (signedIn.length > 0 ? signedIn : accounts).map(async ({ userId, name }) => ({
      name,
      jobId: (await api.call('POST /sync', { userId })).jobId,
    }));
    setSyncs(await Promise.all(started));
  }
  return [
    accounts.length > 0 && <ActionButton key="button" label="Sync now" run={syncAll} />,
    <>
      <Needs items={[...items, ...paused].filter(({ kind }) => TROUBLES.includes(kind))} />
      {syncs.map((sync) => (
        <SyncTrouble key={sync.jobId} {...sync} />
      ))}
    </>,
  ];
}
