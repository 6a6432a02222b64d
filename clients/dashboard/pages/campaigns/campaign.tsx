import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import type { GivenStep } from '../../../../core/outreach/sequence.js';
import { api, queryClient, useApi } from '../../api.js';
import { when, words } from '../../format.js';
import { ActionButton, LinkButton } from '../../ui/buttons.js';
import { DeleteButton } from '../../ui/delete-button.js';
import { JobCard, JobControls } from '../../ui/job.js';
import { LaterButton } from '../../ui/later.js';
import { resultOpener } from '../../ui/open-result.js';
import { Page } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { Changes } from '../changes.js';
import { COUNTED } from './campaigns.js';
import { CrawlPlan } from './crawl-plan.js';
import { CrawlResults } from './crawl-results.js';
import { Funnel } from './funnel.js';
import { canRun } from './lead-controls.js';
import { Leads } from './leads.js';
import type { Outreach } from './outreach-settings.js';
import { Preview } from './preview.js';
import { Questions } from './questions.js';
import { everyStep, Steps } from './steps.js';

type Campaign = Reply<'GET /campaigns/:id'>['campaign'];

function DraftControls({ id }: { id: string }): ReactNode {
  async function remove(query: { confirmation: string }): Promise<void> {
    const open = resultOpener();
    await api.call('DELETE /campaigns/:id', { params: { id }, query });
    // The campaign's page must not fetch the deleted campaign again before it closes.
    queryClient.removeQueries({ predicate: ({ queryKey }) => JSON.stringify(queryKey).includes(id) });
    open('/campaigns');
  }
  return (
    <>
      <ActionButton
        label="Start campaign"
        kind="primary"
        run={(idempotencyKey) => api.call('POST /campaigns/:id/start', { params: { id }, idempotencyKey })}
      />
      <LaterButton
        label="Start later"
        draft={`start:${id}`}
        question="Start"
        path="at"
        note="Until then, you can still start the campaign earlier or cancel it."
        submit="Schedule the start"
        run={(at, idempotencyKey) =>
          api.call('POST /campaigns/:id/start', { params: { id }, body: { at }, idempotencyKey })
        }
      />
      <DeleteButton
        label="Delete"
        warning="This permanently deletes the draft."
        preview={() => api.call('GET /campaigns/:id/deletion', { params: { id } })}
        run={remove}
      />
    </>
  );
}

function Actions({ campaign }: { campaign: Campaign }): ReactNode {
  const { id, type, status, listId } = campaign;
  async function duplicate(idempotencyKey: string): Promise<void> {
    const open = resultOpener();
    const copy = await api.call('POST /campaigns/:id/duplicate', {
      params: { id },
      body: {},
      idempotencyKey,
    });
    open(`/campaigns/${copy.campaign.id}/edit`);
  }
  return (
    <>
      {type === 'crawl' && <LinkButton label="Start outreach" href={`/campaigns/new-outreach/${listId}`} />}
      {canRun(campaign) && (
        <LinkButton
          label="Edit"
          needs={type === 'crawl' && status === 'draft' ? 'approver' : 'write'}
          href={`/campaigns/${id}/edit`}
        />
      )}
      <ActionButton label="Duplicate" run={duplicate} />
      {(status === 'running' || status === 'paused') && (
        <LaterButton
          label="Pause until…"
          draft={`pause:${id}`}
          question="When to resume"
          path="until"
          note="The campaign pauses now and resumes automatically at that time."
          submit="Pause until then"
          run={(until) => api.call('POST /campaigns/:id/pause', { params: { id }, body: { until } })}
        />
      )}
      {status === 'draft' ? <DraftControls id={id} /> : <JobControls job={campaign} />}
    </>
  );
}

function OutreachResults({ campaign }: { campaign: Outreach }): ReactNode {
  const { id, status } = campaign;
  const asks = everyStep(campaign.steps as GivenStep[]).some(({ type }) => type === 'ask');
  return status === 'draft' ? (
    <>
      <Steps campaign={campaign} />
      <Preview
        load={(query) => api.call('POST /campaigns/:id/preview', { params: { id }, body: {}, query })}
      />
    </>
  ) : (
    <>
      <Funnel id={id} />
      {asks && !campaign.endedAt && <Questions campaignId={id} />}
      <Steps campaign={campaign} />
      <Leads campaign={campaign} />
    </>
  );
}

export function CampaignPage({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useApi('GET /campaigns/:id', { params: { id } })}>
      {({ campaign }) => (
        <Page
          key={id}
          title={campaign.name ?? 'Campaign'}
          lead={`${words(campaign.type)} · ${when(campaign.createdAt)}`}
          back={{ href: '/campaigns', label: 'Campaigns' }}
          actions={<Actions campaign={campaign} />}
        >
          <JobCard job={campaign} counts={COUNTED[campaign.type]} />
          {'steps' in campaign ? (
            <OutreachResults campaign={campaign} />
          ) : (
            <>
              <CrawlPlan crawl={campaign} />
              {campaign.status !== 'draft' && <CrawlResults crawl={campaign} />}
            </>
          )}
          <Changes about={id} />
        </Page>
      )}
    </Loaded>
  );
}
