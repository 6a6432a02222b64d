import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { causeOf } from '../../../../core/jobs/waiting.js';
import { api } from '../../api.js';
import type { Action } from '../../ui/action-card.js';
import type { Approval, Standing } from './queue.js';

function progressOf({ status, waiting }: Action): string {
  if (status === 'completed') return 'It has been sent.';
  if (status === 'unconfirmed') return 'LinkedIn did not confirm it.';
  // Its job says for a moment longer that it waits for the approval.
  return waiting && waiting.reason !== 'approval' ? `Not sent yet. ${causeOf(waiting)}.` : 'Not sent yet.';
}

function describeFate(fate: Action, standing: Standing, losesEdit: boolean): string {
  const { status, decidedBy, decision, result, error } = fate;
  const by = decidedBy && standing === 'gone' ? ` by ${decidedBy}` : '';
  if (status === 'awaiting_approval') return 'It needs approval again. Refresh the list to see it.';
  if (error) return `Not sent. ${error.message}`;
  if (status !== 'cancelled')
    return `Approved${by}${losesEdit ? ', without your edit' : ''}. ${progressOf(fate)}`;
  if (result) return 'Not sent: the conversation has new messages. Refresh the list to read them.';
  return decision === 'reject' ? `Rejected${by}.` : 'Not sent: its text has changed, or it was cancelled.';
}

/** What a lead wrote, if that is why its text was cancelled. */
function useReply({ campaign, person }: Approval, fate: Action | undefined): string | undefined {
  const params = { id: campaign?.id ?? '', person: person?.personId ?? '' };
  const { data } = useQuery({
    queryKey: ['lead of a cancelled text', fate?.id],
    queryFn: () => api.call('GET /campaigns/:id/leads/:person', { params }),
    enabled: Boolean(campaign && person) && fate?.status === 'cancelled' && fate.decision !== 'reject',
    // A lead ends shortly after its action does. A lead that continues, as after an edit, is fetched only twice.
    refetchInterval: ({ state }) =>
      !state.data?.lead.endedAt && state.dataUpdateCount + state.errorUpdateCount < 2 && 3000,
    gcTime: 0,
  });
  return data?.lead.lastReply ?? undefined;
}

interface OutcomeProps {
  approval: Approval;
  standing: Standing;
  fate: Action | undefined;
  losesEdit: boolean;
}

/** What has become of a text that no longer waits. */
export function Outcome({ approval, standing, fate, losesEdit }: OutcomeProps): ReactNode {
  const reply = useReply(approval, fate);
  function describe(): string {
    if (standing === 'rejected') return approval.campaign ? 'Rejected. The lead has ended.' : 'Rejected.';
    if (reply) return `Not sent: they replied “${reply}”`;
    if (fate) return describeFate(fate, standing, losesEdit);
    return standing === 'approved' ? 'Approved.' : 'It is no longer waiting for approval.';
  }
  return (
    <b role="status" title={reply}>
      {describe()}
    </b>
  );
}
