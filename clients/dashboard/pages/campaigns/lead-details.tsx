import type { ReactNode } from 'react';
import { when } from '../../format.js';
import type { Lead } from './lead-controls.js';

/** Shows a lead's external id, and when its pending invitation will be withdrawn. */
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
