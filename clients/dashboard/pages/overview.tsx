import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useApi } from '../api.js';
import { key, otherKey, signInWith } from '../session.js';
import { Needs } from '../ui/needs.js';
import { Card, Page } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import type { Account } from './accounts/account.js';
import { Budget } from './accounts/budget.js';
import { CampaignTable, NewCampaignLinks } from './campaigns/campaigns.js';

function TrySandbox(): ReactNode {
  return (
    <Card title="Try the sandbox">
      <p>
        The sandbox is a simulated LinkedIn with fictional people who accept invitations and reply. Nothing
        leaves this server.
      </p>
      {otherKey ? (
        <div className="row">
          <button type="button" className="primary" onClick={() => signInWith(otherKey, key)}>
            Try the sandbox
          </button>
        </div>
      ) : (
        <p className="soft">
          Sign in with a sandbox key. On the server, <code>andante link --sandbox</code> prints a sign-in
          link.
        </p>
      )}
    </Card>
  );
}

function Welcome(): ReactNode {
  const isSandbox = useApi('GET /tenant').data?.tenant.sandbox;
  return (
    <Page
      title="Welcome to Andante"
      lead="Find people on LinkedIn, invite them, follow up, and handle their replies in one inbox."
    >
      <div className="grid">
        {!isSandbox && <TrySandbox />}
        <Card title="Connect your account">
          <p>
            {isSandbox
              ? 'You are in the sandbox. Its accounts use a simulated LinkedIn and cannot reach real people.'
              : "LinkedIn's terms forbid automation, and LinkedIn can restrict an account that uses it. Andante's slow pace lowers that risk but does not remove it."}
          </p>
          <div className="row">
            <Link href="/accounts" className="button">
              Connect an account
            </Link>
          </div>
        </Card>
      </div>
    </Page>
  );
}

function NeedsYou(): ReactNode {
  return (
    <Loaded query={useApi('GET /attention')}>
      {({ items, paused }) => (
        <>
          {items.length > 0 && (
            <Card title="Needs attention">
              <Needs items={items} />
            </Card>
          )}
          {paused.length > 0 && (
            <Card title="Paused">
              <Needs items={paused} />
            </Card>
          )}
          {items.length === 0 && (
            <p className="notice good">Nothing {paused.length > 0 && 'else '}needs your attention.</p>
          )}
        </>
      )}
    </Loaded>
  );
}

function Overview({ accounts }: { accounts: Account[] }): ReactNode {
  const latest = useApi('GET /campaigns', { query: { limit: 5 } });
  return (
    <Page title="Overview" actions={<NewCampaignLinks />}>
      <NeedsYou />
      <Card title="Latest campaigns" actions={<Link href="/campaigns">See all</Link>}>
        <Loaded query={latest}>{({ campaigns }) => <CampaignTable campaigns={campaigns} />}</Loaded>
      </Card>
      {accounts.slice(0, 12).map(({ userId, name }) => (
        <Card key={userId} title={`Today's usage: ${name}`}>
          <Budget userId={userId} />
        </Card>
      ))}
      {accounts.length > 12 && (
        <Empty title="There are more accounts">
          <Link href="/accounts">See all accounts</Link>
        </Empty>
      )}
    </Page>
  );
}

export function OverviewPage(): ReactNode {
  return (
    <Loaded query={useApi('GET /accounts', { query: { limit: 1000 } })}>
      {({ accounts }) => (accounts.length > 0 ? <Overview accounts={accounts} /> : <Welcome />)}
    </Loaded>
  );
}
