import type { ReactNode } from 'react';
import { when } from '../../format.js';
import type { Lead } from './lead-controls.js';

/** What a user's own program has said of a lead, and what is still to happen to one that has ended. */
export function LeadDetails({ lead }: { lead: Pick<Lead, 'externalId' | 'withdrawAt'> }): ReactNode {
  return (
    <>
      {lead.externalId && (
        <small>
          External id: <code>{lead.externalId}</code>
        </small>
      )}
      {lead.withdrawAt && (
        <small>If the invitation is still pending, it will be withdrawn: {when(lead.withdrawAt)}.</small>
      )}
    </>
  );
}
