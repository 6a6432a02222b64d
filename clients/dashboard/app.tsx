import { type ReactNode, useLayoutEffect, useState } from 'react';
import { Link, Route, Switch } from 'wouter';
import { isSignedOut, useApi } from './api.js';
import { AccountsPage } from './pages/accounts/accounts.js';
import { ApprovalsPage } from './pages/approvals/approvals.js';
import { CampaignPage } from './pages/campaigns/campaign.js';
import { CampaignsPage } from './pages/campaigns/campaigns.js';
import { NewCrawlPage } from './pages/campaigns/crawl-form.js';
import { EditCampaignPage } from './pages/campaigns/edit-campaign.js';
import { NewOutreachPage } from './pages/campaigns/outreach-form.js';
import { ChangesPage } from './pages/changes.js';
import { ComparisonPage } from './pages/dossiers/comparison.js';
import { DossierPage } from './pages/dossiers/dossier.js';
import { DossiersPage } from './pages/dossiers/dossiers.js';
import { InboxPage } from './pages/inbox/inbox.js';
import { KeysPage } from './pages/keys.js';
import { ListPage } from './pages/lists/list.js';
import { ListsPage } from './pages/lists/lists.js';
import { OperationsPage } from './pages/operations.js';
import { OverviewPage } from './pages/overview.js';
import { DoNotContactPage } from './pages/people/do-not-contact.js';
import { PeoplePage } from './pages/people/people.js';
import { ResultsPage } from './pages/results/results.js';
import { SchedulePage } from './pages/schedules/schedule.js';
import { EditSchedulePage, NewSchedulePage } from './pages/schedules/schedule-form.js';
import { SchedulesPage } from './pages/schedules/schedules.js';
import { SignInPage } from './pages/sign-in.js';
import { WebhooksPage } from './pages/webhooks.js';
import { key } from './session.js';
import { Shell } from './shell.js';
import { KeyContext } from './ui/access.js';
import { useErasedDrafts } from './ui/erased-drafts.js';
import { Page } from './ui/page.js';
import { Loaded, Problem } from './ui/states.js';

function Pages(): ReactNode {
  return (
    <Switch>
      <Route path="/" component={OverviewPage} />
      <Route path="/campaigns" component={CampaignsPage} />
      <Route path="/campaigns/new-crawl" component={NewCrawlPage} />
      <Route path="/campaigns/new-outreach/:listId?">
        {({ listId }) => <NewOutreachPage firstListId={listId} />}
      </Route>
      <Route path="/campaigns/:id/edit">{({ id }) => <EditCampaignPage key={id} id={id} />}</Route>
      <Route path="/campaigns/:id">{({ id }) => <CampaignPage id={id} />}</Route>
      <Route path="/inbox/:id?">{({ id }) => <InboxPage openId={id} />}</Route>
      <Route path="/approvals" component={ApprovalsPage} />
      <Route path="/results" component={ResultsPage} />
      <Route path="/lists" component={ListsPage} />
      <Route path="/lists/:id">{({ id }) => <ListPage id={id} />}</Route>
      <Route path="/people" component={PeoplePage} />
      <Route path="/do-not-contact" component={DoNotContactPage} />
      <Route path="/dossiers" component={DossiersPage} />
      <Route path="/dossiers/comparison" component={ComparisonPage} />
      <Route path="/dossiers/:id">{({ id }) => <DossierPage id={id} />}</Route>
      <Route path="/schedules" component={SchedulesPage} />
      <Route path="/schedules/new/:type?/:about?">{(params) => <NewSchedulePage {...params} />}</Route>
      <Route path="/schedules/:id/edit">{({ id }) => <EditSchedulePage key={id} id={id} />}</Route>
      <Route path="/schedules/:id">{({ id }) => <SchedulePage id={id} />}</Route>
      <Route path="/accounts" component={AccountsPage} />
      <Route path="/operations" component={OperationsPage} />
      <Route path="/webhooks" component={WebhooksPage} />
      <Route path="/changes" component={ChangesPage} />
      <Route path="/keys" component={KeysPage} />
      <Route>
        <Page title="Page not found" lead={<Link href="/">Go to the Overview</Link>} />
      </Route>
    </Switch>
  );
}

function SignedIn({ onRefused }: { onRefused(): void }): ReactNode {
  const caller = useApi('GET /tenant');
  const isRefused = isSignedOut(caller.error);
  useLayoutEffect(() => void (isRefused && onRefused()), [isRefused, onRefused]);
  useErasedDrafts();
  return (
    <Loaded query={caller}>
      {(data) => (
        <KeyContext value={data}>
          <Shell {...data}>
            <Problem error={caller.error} />
            <Pages />
          </Shell>
        </KeyContext>
      )}
    </Loaded>
  );
}

export function App(): ReactNode {
  const [isRefused, setRefused] = useState(false);
  if (isRefused) return <SignInPage refusal="This API key is unknown or was revoked." />;
  return key ? <SignedIn onRefused={() => setRefused(true)} /> : <SignInPage />;
}
