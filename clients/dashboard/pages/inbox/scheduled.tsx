import type { ReactNode } from 'react';
import { usePage } from '../../api.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Pager } from '../../ui/table.js';
import { PendingReply } from './pending.js';

/** Lists all scheduled messages, including those to people who have no conversation yet. */
export function ScheduledMessages(): ReactNode {
  const [page, paging] = usePage('GET /actions', { query: { scheduled: 'true' } });
  return (
    <>
      <Loaded query={page}>
        {({ actions }) =>
          actions.length === 0 ? (
            <Empty title="No scheduled messages">To schedule one, choose a time under a reply.</Empty>
          ) : (
            actions.map((action) => (
              <div key={action.id} className="stack">
                <b>
                  To <bdi>{action.person ? action.person.name || action.person.profileUrl : 'a group'}</bdi>
                </b>
                <PendingReply action={action} />
              </div>
            ))
          )
        }
      </Loaded>
      <Pager {...paging} />
    </>
  );
}
