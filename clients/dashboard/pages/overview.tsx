import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useApi } from '../api.js';
import { counted } from '../format.js';
import { key, otherKey, signInWith } from '../session.js';
import { Card, Page } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import type { Account } from './accounts/account.js';
import { Budget } from './accounts/budget.js';
import { CampaignTable, NewCampaignLinks } from './campaigns/campaigns.js';

function Welcome(): ReactNode {
  return (
    <Page
      title="Welcome to Andante"
      lead="It never sends twice, never passes a budget, never writes after a reply, and always says why it waits."
    >
      <div className="grid">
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
              Sign in with a sandbox key. On the server, <code>andante link --sandbox</code> prints a link
              that does.
            </p>
          )}
        </Card>
        <Card title="Connect your account">
          <p>
            LinkedIn's terms forbid automation, and it can restrict an account. Andante keeps to a slow pace,
            but the risk is yours.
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

function NeedsYou({ accounts }: { accounts: Account[] }): ReactNode {
  const query = { limit: 100 };
  const approvals = useApi('GET /approvals', { query }).data?.approvals;
  const unconfirmed = useApi('GET /actions', { query: { ...query, status: 'unconfirmed' } }).data?.actions;
  const webhooks = useApi('GET /webhooks', { query }).data?.webhooks;
  const paused = useApi('GET /campaigns', { query: { ...query, status: 'paused' } }).data?.campaigns;
  const unavailable = useApi('GET /operations').data?.operations.filter(
    ({ status }) => status === 'unavailable',
  );
  if (!approvals || !unconfirmed || !webhooks || !paused || !unavailable) return null;
  const needs = [
    ...accounts
      .filter(({ sessionValid }) => !sessionValid)
      .map(({ name }) => [`The session of ${name} has ended, so its work is parked.`, '/accounts', 'Renew']),
    unavailable.length > 0 && [
      `LinkedIn no longer answers ${counted(unavailable.length, 'kind')} of read.`,
      '/operations',
      'Mend',
    ],
    unconfirmed.length > 0 && [
      `${counted(unconfirmed.length, 'send')} could not be confirmed.`,
      '/approvals',
      'Settle',
    ],
    approvals.length > 0 && [
      `${counted(approvals.length, 'text waits', 'texts wait')} for your approval.`,
      '/approvals',
      'Review',
    ],
    ...paused
      .filter(({ progress }) => progress.waiting?.reason === 'low_acceptance')
      .map(({ id, name }) => [
        `"${name}" paused itself: too few invitations are accepted.`,
        `/campaigns/${id}`,
        'Open',
      ]),
    ...webhooks
      .filter(({ disabledReason }) => disabledReason)
      .map(({ url }) => [`The webhook ${url} is disabled.`, '/webhooks', 'Mend']),
  ].filter((need) => need !== false);
  if (needs.length === 0) return <p className="notice good">Nothing needs you just now.</p>;
  return (
    <Card title="Needs you">
      {needs.map(([text, href = '', label]) => (
        <div key={text} className="notice warn row apart">
          {text}
          <Link href={href} className="button">
            {label}
          </Link>
        </div>
      ))}
    </Card>
  );
}

function Overview({ accounts }: { accounts: Account[] }): ReactNode {
  const latest = useApi('GET /campaigns', { query: { limit: 5 } });
  return (
    <Page title="Overview" actions={<NewCampaignLinks />}>
      <NeedsYou accounts={accounts} />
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
