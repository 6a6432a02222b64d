import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { api, useAccounts } from '../../api.js';
import { ActionButton } from '../../ui/buttons.js';
import { resultOpener } from '../../ui/open-result.js';

/** The companies that a dossier's name may have meant. Each button compiles that one's. */
export function CompanyChoices({ job }: { job: Reply<'GET /jobs/:jobId'>['job'] }): ReactNode {
  const userId = useAccounts()?.find(({ id }) => id === job.accountId)?.userId;
  async function compile(body: { company: string; name: string }, idempotencyKey: string): Promise<void> {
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
