import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { Reply } from '../../../../api/contract/operations.js';
import type { GivenStep } from '../../../../core/outreach/sequence.js';
import { api, saveFile, useApi } from '../../api.js';
import { when, words } from '../../format.js';
import { ActionButton, DialogButton } from '../../ui/buttons.js';
import { Form } from '../../ui/form.js';
import { JobCard, JobControls } from '../../ui/job.js';
import { Page } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { Changes } from '../changes.js';
import { CrawlResults } from './crawl-results.js';
import { Funnel } from './funnel.js';
import { Leads } from './leads.js';
import { SequenceEditor } from './sequence-editor.js';

type Campaign = Reply<'GET /campaigns/:id'>['campaign'];

function EditSteps({
  campaign: { id, settings },
  onDone,
}: {
  campaign: Campaign;
  onDone(): void;
}): ReactNode {
  const [steps, setSteps] = useState(settings.steps as GivenStep[]);
  return (
    <Form
      submit="Save"
      onSubmit={() => api.call('PATCH /campaigns/:id', { params: { id }, body: { steps } }).then(onDone)}
    >
      <p className="soft">Texts and waits can change, and every lead keeps its place.</p>
      <SequenceEditor steps={steps} onChange={setSteps} />
    </Form>
  );
}

function Actions({ campaign }: { campaign: Campaign }): ReactNode {
  const { id, type, listId, endedAt } = campaign;
  return (
    <>
      {type === 'crawl' && (
        <Link href={`/campaigns/new-outreach/${listId}`} className="button">
          Reach out to its leads
        </Link>
      )}
      {type === 'outreach' && !endedAt && (
        <DialogButton label="Edit texts">
          {(close) => <EditSteps campaign={campaign} onDone={close} />}
        </DialogButton>
      )}
      <ActionButton
        label="Export CSV"
        run={() => api.download('GET /exports/campaigns/:id', { params: { id } }).then(saveFile)}
      />
      <JobControls job={campaign} />
    </>
  );
}

export function CampaignPage({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useApi('GET /campaigns/:id', { params: { id } })}>
      {({ campaign }) => (
        <Page
          title={campaign.name ?? 'Campaign'}
          lead={`${words(campaign.type)} · ${when(campaign.createdAt)}`}
          back={{ href: '/campaigns', label: 'Campaigns' }}
          actions={<Actions campaign={campaign} />}
        >
          <JobCard job={campaign} />
          {campaign.type === 'crawl' ? (
            <CrawlResults id={id} counts={campaign.counts} />
          ) : (
            <>
              <Funnel id={id} />
              <Leads id={id} counts={campaign.counts} isOpen={!campaign.endedAt} />
            </>
          )}
          <Changes about={id} />
        </Page>
      )}
    </Loaded>
  );
}
