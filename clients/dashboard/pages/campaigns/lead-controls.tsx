import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { api } from '../../api.js';
import { nameOf } from '../../format.js';
import { ActionButton, ConfirmButton, DialogButton } from '../../ui/buttons.js';
import { Form, Input } from '../../ui/form.js';

export type Lead = Reply<'GET /campaigns/:id/leads'>['leads'][number];

type Params = { id: string; person: string };

const RESUMABLE = ['colleague_replied', 'company_limit', 'meeting', 'not_interested'];

function Pause({ params, lead }: { params: Params; lead: Lead }): ReactNode {
  const pause = (until: string | undefined): Promise<unknown> =>
    api.call('POST /campaigns/:id/leads/:person/pause', { params, body: { until } });
  return (
    <DialogButton label="Pause" title={`Pause ${nameOf(lead)}`}>
      {(close) => (
        <Form submit="Pause this lead" onSubmit={(values) => pause(values.text('until')).then(close)}>
          <Input
            label="Until"
            name="until"
            type="date"
            hint="With no date, it waits until you resume it. A reply still ends it."
          />
        </Form>
      )}
    </DialogButton>
  );
}

function GoOnOrStop({ params }: { params: Params }): ReactNode {
  return (
    <>
      <ActionButton
        label="Go on"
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

/** Whichever of the two the lead can take. */
export function PauseOrResume({ id, lead }: { id: string; lead: Lead }): ReactNode {
  const params = { id, person: lead.personId };
  const resume = (afterReply: boolean): Promise<unknown> =>
    api.call('POST /campaigns/:id/leads/:person/resume', { params, body: { afterReply } });
  if (lead.status === 'replied' || lead.reason === 'has_replied')
    return (
      <ConfirmButton
        label="Resume"
        kind="quiet"
        warning={`${nameOf(lead)} has written to you. Read that first: if you resume, the campaign sends its next steps all the same, until they write again.`}
        run={() => resume(true)}
      />
    );
  if (lead.reason === 'wrote_in_group') return <GoOnOrStop params={params} />;
  if (lead.status === 'paused' || RESUMABLE.includes(lead.reason ?? ''))
    return <ActionButton label="Resume" run={() => resume(false)} />;
  return !lead.endedAt && <Pause params={params} lead={lead} />;
}
