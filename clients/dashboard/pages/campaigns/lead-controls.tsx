import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { api } from '../../api.js';
import { nameOf } from '../../format.js';
import { ActionButton, ConfirmButton, DialogButton } from '../../ui/buttons.js';
import { Form, Input } from '../../ui/form.js';

export type Lead = Reply<'GET /campaigns/:id/leads'>['leads'][number];

type Params = { id: string; person: string };

/** A completed campaign runs again for a lead that is resumed or retried. */
export const canRun = ({ status }: { status: string }): boolean =>
  status !== 'cancelled' && status !== 'failed';

/** These leads ended at a step, which a retry repeats. Any other lead must be resumed, which overrides the reason. */
const hasEndedAtStep = ({ status, reason }: Lead): boolean =>
  status === 'failed' ||
  ['rejected', 'profile_hidden', 'email_required', 'not_connected', 'needs_credit', 'no_inmail'].includes(
    reason ?? '',
  );

/** Nothing that the owner does can change these. */
const FINAL = ['own_account', 'sender_deleted', 'duplicate'];

function Pause({ params, lead, label }: { params: Params; lead: Lead; label: string }): ReactNode {
  const pause = (until: string | undefined): Promise<unknown> =>
    api.call('POST /campaigns/:id/leads/:person/pause', { params, body: { until } });
  return (
    <DialogButton label={label} title={`Pause ${nameOf(lead)}`}>
      {(close) => (
        <Form
          draft={`pause:${params.id}:${lead.personId}`}
          about={lead.personId}
          submit="Pause this lead"
          onSubmit={(values) => pause(values.text('until')).then(close)}
        >
          <Input
            label="Until"
            name="until"
            type="date"
            hint="Leave this empty to pause the lead until you resume it. A reply still ends the sequence."
          />
        </Form>
      )}
    </DialogButton>
  );
}

function ContinueOrStop({ params }: { params: Params }): ReactNode {
  return (
    <>
      <ActionButton
        label="Continue"
        needs="approver"
        run={() => api.call('POST /campaigns/:id/leads/:person/retry', { params, body: {} })}
      />
      <ActionButton
        label="Stop"
        kind="danger"
        run={() => api.call('POST /campaigns/:id/leads/:person/stop', { params })}
      />
    </>
  );
}

/** Shows the button that applies to this lead: pause, resume or retry. */
export function LeadControls({
  id,
  lead,
  isCampaignPaused,
}: {
  id: string;
  lead: Lead;
  isCampaignPaused: boolean;
}): ReactNode {
  const params = { id, person: lead.personId };
  const resume = (afterReply: boolean): Promise<unknown> =>
    api.call('POST /campaigns/:id/leads/:person/resume', { params, body: { afterReply } });
  if (!lead.hasStepsLeft || FINAL.includes(lead.reason ?? '')) return null;
  if (lead.status === 'replied' || lead.reason === 'has_replied')
    return (
      <ConfirmButton
        label="Resume"
        needs="approver"
        kind="quiet"
        warning={`${nameOf(lead)} has written to you. Read the message first. If you resume, the campaign sends its remaining steps until they write again.`}
        run={() => resume(true)}
      />
    );
  if (lead.reason === 'wrote_in_group' || (lead.reason === 'no_answer' && !lead.endedAt))
    return <ContinueOrStop params={params} />;
  if (hasEndedAtStep(lead))
    return (
      <ActionButton
        label="Retry"
        needs="approver"
        run={() => api.call('POST /campaigns/:id/leads/:person/retry', { params, body: {} })}
      />
    );
  if (lead.status === 'paused' || lead.endedAt)
    return <ActionButton label="Resume" needs="approver" run={() => resume(false)} />;
  return <Pause params={params} lead={lead} label={isCampaignPaused ? 'Keep paused' : 'Pause'} />;
}
