import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { api, useAccounts } from '../../api.js';
import { ActionButton } from '../../ui/buttons.js';
import { resultOpener } from '../../ui/open-result.js';

/** Offers the companies that an ambiguous name may mean. Each button builds a dossier with the same settings. */
export function CompanyChoices({
  job,
  settings,
}: {
  job: Reply<'GET /jobs/:jobId'>['job'];
  settings: Reply<'GET /dossiers/:id'>['settings'];
}): ReactNode {
  const userId = useAccounts()?.find(({ id }) => id === job.accountId)?.userId;
  async function compile(chosen: { company: string; name: string }, idempotencyKey: string): Promise<void> {
    const body = { ...settings, ...chosen };
    const open = resultOpener();
    open(`/dossiers/${(await api.call('POST /dossiers', { body, userId, idempotencyKey })).jobId}`);
  }
  return job.error?.choices?.map(({ id, name, detail }) => (
    <div key={id} className="row">
      <ActionButton label={name} run={(key) => compile({ company: id, name }, key)} />
      <small>{detail}</small>
    </div>
  ));
}
