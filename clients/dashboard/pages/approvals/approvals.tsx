import { type ReactNode, useState } from 'react';
import { useAccounts, useApi } from '../../api.js';
import { count } from '../../format.js';
import { ActionButton } from '../../ui/buttons.js';
import { Select } from '../../ui/form.js';
import { Card, Page } from '../../ui/page.js';
import { useSearch } from '../../ui/search.js';
import { ShortcutHints } from '../../ui/shortcuts.js';
import { Empty, Loaded } from '../../ui/states.js';
import { useUrlFilter } from '../../ui/url-filters.js';
import { Unconfirmed, useUnconfirmed } from '../unconfirmed.js';
import { ApproveAll } from './approve-all.js';
import { ApprovalCard, type CardHandle } from './card.js';
import { KEYS, useKeyboard } from './keyboard.js';
import { type Filters, useQueue } from './queue.js';

const KINDS = { send: 'Messages', connect: 'Invitations', comment: 'Comments', post: 'Posts' };

function useFilter(
  name: Exclude<keyof Filters, 'q'>,
  label: string,
  options: Record<string, string>,
): [string | undefined, ReactNode] {
  const [value, setValue] = useUrlFilter(name);
  return [
    value || undefined,
    <Select
      key={name}
      label={label}
      options={{ '': 'Any', ...options }}
      value={value}
      onChange={({ target }) => setValue(target.value)}
    />,
  ];
}

function useFilters(): [Filters, ReactNode] {
  const campaigns = useApi('GET /campaigns', { query: { limit: 200 } }).data?.campaigns ?? [];
  const outreaches = campaigns.flatMap(({ id, type, name }) =>
    type === 'outreach' ? [[id, name ?? '']] : [],
  );
  const senders = (useAccounts() ?? []).map(({ userId, name }) => [userId, name]);
  const [campaignId, campaignField] = useFilter('campaignId', 'Campaign', Object.fromEntries(outreaches));
  const [userId, senderField] = useFilter('userId', 'Sender', Object.fromEntries(senders));
  const [type, kindField] = useFilter('type', 'Type', KINDS);
  const [q, searchField] = useSearch('Find a person', 'Name, email or URL');
  return [
    { q: q || undefined, campaignId, userId, type: type as Filters['type'] },
    <search key="filters" className="filters">
      {searchField}
      {campaignField}
      {senderField}
      {kindField}
    </search>,
  ];
}

function ReviewQueue({ filters, hasUnconfirmed }: { filters: Filters; hasUnconfirmed: boolean }): ReactNode {
  const queue = useQueue(filters);
  const [cards] = useState(() => new Map<string, CardHandle | null>());
  const { items, more } = queue;
  const open = items.filter(({ standing }) => standing === 'open').length;

  async function showMore(): Promise<void> {
    await queue.showMore();
    if (open === 0) scrollTo({ top: 0 });
  }
  if (items.length === 0)
    return (
      <Loaded query={queue.live}>
        {() =>
          !hasUnconfirmed && (
            <Card>
              <Empty
                title={
                  Object.values(filters).some(Boolean)
                    ? 'Nothing matches these filters'
                    : 'Nothing is waiting for approval'
                }
              >
                Texts appear here when a campaign or an API key requires approval.
              </Empty>
            </Card>
          )
        }
      </Loaded>
    );
  return (
    <>
      <ShortcutHints keys={KEYS} />
      <div className="review-bar">
        <span data-key="n">
          <ActionButton label={more > 0 ? 'Show more' : 'Refresh the list'} needs="read" run={showMore} />
        </span>
        <span role="status">
          {count(open)} to review here{more > 0 && <b>, and {count(more)} more waiting</b>}
        </span>
        <ApproveAll queue={queue} cards={cards} />
      </div>
      {items.map(({ approval, standing, fate }) => (
        <ApprovalCard
          key={approval.id}
          ref={(handle) => {
            cards.set(approval.id, handle);
            return () => void cards.delete(approval.id);
          }}
          approval={approval}
          standing={standing}
          fate={fate}
          onDecided={(decided) => queue.markDecided([approval.id], decided)}
        />
      ))}
    </>
  );
}

export function ApprovalsPage(): ReactNode {
  const [filters, filterFields] = useFilters();
  const unconfirmed = useUnconfirmed();
  const hasUnconfirmed = unconfirmed.shown.length > 0;
  useKeyboard();
  // Unconfirmed sends come last, so that one appearing does not move the approvals.
  return (
    <Page
      title="Approvals"
      lead={
        <>
          These texts are not sent until you approve them.
          {hasUnconfirmed && ' Unconfirmed sends are listed at the end of the page.'}
        </>
      }
    >
      {filterFields}
      <ReviewQueue key={JSON.stringify(filters)} filters={filters} hasUnconfirmed={hasUnconfirmed} />
      <Unconfirmed {...unconfirmed} />
    </Page>
  );
}
