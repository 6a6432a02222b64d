import type { ReactNode } from 'react';
import { useApi } from '../../api.js';
import { Page } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { CrawlCorrection } from './crawl-correction.js';
import { CrawlForm } from './crawl-form.js';
import type { Crawl } from './crawl-settings.js';
import { canRun } from './lead-controls.js';
import { OutreachForm } from './outreach-form.js';
import type { Outreach } from './outreach-settings.js';

function FormOf({ campaign }: { campaign: Outreach | Crawl }): ReactNode {
  if ('steps' in campaign) return <OutreachForm campaign={campaign} />;
  if (campaign.status === 'draft') return <CrawlForm given={campaign} />;
  if (canRun(campaign)) return <CrawlCorrection crawl={campaign} />;
  return <p>You cannot edit a cancelled or failed crawl. Duplicate it and edit the copy.</p>;
}

export function EditCampaignPage({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useApi('GET /campaigns/:id', { params: { id } })}>
      {({ campaign }) => (
        <Page
          title={`Edit ${campaign.name}`}
          lead={
            campaign.status === 'draft'
              ? 'A draft does nothing until you start it.'
              : campaign.type === 'outreach' &&
                'Each lead continues from its current step and never repeats one. The preview shows which leads a change affects before you save it.'
          }
          back={{ href: `/campaigns/${id}`, label: 'The campaign' }}
        >
          <FormOf campaign={campaign} />
        </Page>
      )}
    </Loaded>
  );
}
