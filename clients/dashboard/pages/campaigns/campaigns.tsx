import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Reply } from '../../../../api/contract/operations.js';
import { type Paging, usePage } from '../../api.js';
import { when, words } from '../../format.js';
import { Lines } from '../../ui/bits.js';
import { LinkButton } from '../../ui/buttons.js';
import { JobStatus, ProgressBar, WhyItWaits } from '../../ui/job.js';
import { Card, Page } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';

export const COUNTED: Record<string, string> = { crawl: 'profiles read', outreach: 'leads finished' };

export function NewCampaignLinks(): ReactNode {
  return (
    <>
      <LinkButton label="New crawl" href="/campaigns/new-crawl" />
      <LinkButton label="New outreach" kind="primary" href="/campaigns/new-outreach" />
    </>
  );
}

export function CampaignTable({
  campaigns,
  paging,
}: Pick<Reply<'GET /campaigns'>, 'campaigns'> & { paging?: Paging }): ReactNode {
  return (
    <Table
      rows={campaigns}
      paging={paging}
      empty={
        <Empty title="No campaigns yet">
          Start a crawl to find people, or an outreach campaign to invite and message them.
        </Empty>
      }
      columns={{
        Campaign: ({ id, name, type, createdAt }) => (
          <Lines
            main={<Link href={`/campaigns/${id}`}>{name}</Link>}
            sub={`${words(type)} · ${when(createdAt)}`}
          />
        ),
        Status: (job) => (
          <Lines
            main={<JobStatus job={job} />}
            sub={job.error?.message ?? <WhyItWaits waiting={job.progress.waiting} />}
          />
        ),
        Progress: ({ progress, type }) => <ProgressBar progress={progress} counts={COUNTED[type]} />,
      }}
    />
  );
}

export function CampaignsPage(): ReactNode {
  const [page, paging] = usePage('GET /campaigns');
  return (
    <Page title="Campaigns" actions={<NewCampaignLinks />}>
      <Card>
        <Loaded query={page}>
          {({ campaigns }) => <CampaignTable campaigns={campaigns} paging={paging} />}
        </Loaded>
      </Card>
    </Page>
  );
}
