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
      <p>A simulated LinkedIn with invented people, who accept and reply. Nothing leaves this server.</p>
      {otherKey ? (
        <div className="row">
          <button type="button" className="primary" onClick={() => signInWith(otherKey, key)}>
            Try the sandbox
          </button>
        </div>
      ) : (
        <p className="soft">
          Sign in with a sandbox key. On the server, <code>andante link --sandbox</code> prints a link that
          does.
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
      lead="Find people on LinkedIn, invite them, follow up, and work their replies in one inbox."
    >
      <div className="grid">
        {!isSandbox && <TrySandbox />}
        <Card title="Connect your account">
          <p>
            {isSandbox
              ? 'This is the sandbox: its accounts reach a simulated LinkedIn, and nobody real.'
              : "LinkedIn's terms forbid automation, and it can restrict an account. Andante keeps to a slow pace, but the risk is yours."}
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
            <Card title="Needs you">
              <Needs items={items} />
            </Card>
          )}
          {paused.length > 0 && (
            <Card title="Paused until you resume it">
              <Needs items={paused} />
            </Card>
          )}
          {items.length === 0 && (
            <p className="notice good">Nothing {paused.length > 0 && 'else '}needs you just now.</p>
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
        <Card key={userId} title={`Today's budget: ${name}`}>
          <Budget userId={userId} />
        </Card>
      ))}
      {accounts.length > 12 && (
        <Empty title="There are more accounts">
          <Link href="/accounts">See every budget</Link>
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
