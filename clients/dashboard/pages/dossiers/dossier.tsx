import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { date } from '../../../../core/dossiers/wording.js';
import { api, saveFile, useAccounts, useApi } from '../../api.js';
import { ActionButton, LinkButton } from '../../ui/buttons.js';
import { JobCard, JobControls } from '../../ui/job.js';
import { resultOpener } from '../../ui/open-result.js';
import { Page } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { CompanyChoices } from './company-choices.js';
import { Report } from './report.js';

type Job = Reply<'GET /jobs/:jobId'>['job'];

/** Uses the same account and limits, so that the two dossiers can be compared. */
function Rebuild({
  job,
  settings,
}: {
  job: Job;
  settings: Reply<'GET /dossiers/:id'>['settings'];
}): ReactNode {
  const userId = useAccounts()?.find(({ id }) => id === job.accountId)?.userId;
  async function rebuild(idempotencyKey: string): Promise<void> {
    const open = resultOpener();
    const body = { ...settings, name: job.name ?? undefined };
    const { jobId } = await api.call('POST /dossiers', { body, userId, idempotencyKey });
    open(`/dossiers/${jobId}`);
  }
  return <ActionButton label="Rebuild" run={rebuild} />;
}

export function DossierPage({ id }: { id: string }): ReactNode {
  const params = { id };
  const report = useApi('GET /dossiers/:id', { params });
  const company = report.data?.dossier.company;
  const isPartial = report.data?.dossier.people.status === 'partial';
  async function reachOut(idempotencyKey: string): Promise<void> {
    const open = resultOpener();
    const { list } = await api.call('POST /dossiers/:id/list', {
      params,
      idempotencyKey,
      body: { name: `${isPartial ? 'Some people' : 'People'} at ${company?.name}`.slice(0, 100) },
    });
    open(`/campaigns/new-outreach/${list.id}`);
  }
  return (
    <Loaded query={useApi('GET /jobs/:jobId', { params: { jobId: id } })}>
      {({ job }) => (
        <Page
          key={id}
          title={company?.name ?? job.name ?? 'Dossier'}
          lead={[company?.tagline, job.endedAt && `As of ${date(report.data?.dossier.asOf ?? job.endedAt)}`]
            .filter(Boolean)
            .join(' · ')}
          back={{ href: '/dossiers', label: 'Dossiers' }}
          actions={
            <>
              <JobControls job={job} />
              {job.endedAt && report.data && <Rebuild job={job} settings={report.data.settings} />}
              {job.status === 'completed' && (
                <>
                  {Boolean(report.data?.dossier.people.visible) && (
                    <ActionButton label="Start outreach" run={reachOut} />
                  )}
                  {company && (
                    <LinkButton
                      label="Rebuild on a schedule"
                      href={`/schedules/new/dossier/${encodeURIComponent(company.slug ?? company.companyId)}`}
                    />
                  )}
                  <ActionButton
                    label="Download report"
                    kind="primary"
                    needs="read"
                    run={() => api.download('GET /dossiers/:id/report', { params }).then(saveFile)}
                  />
                </>
              )}
            </>
          }
        >
          {job.status !== 'completed' && (
            <JobCard job={job} counts="sections">
              {report.data && <CompanyChoices job={job} settings={report.data.settings} />}
            </JobCard>
          )}
          <Loaded query={report}>{({ dossier }) => <Report dossier={dossier} />}</Loaded>
        </Page>
      )}
    </Loaded>
  );
}
