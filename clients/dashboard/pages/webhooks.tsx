import { type ReactNode, useState } from 'react';
import type { Reply } from '../../../api/contract/operations.js';
import { EVENT_TYPES } from '../../../core/webhooks/events.js';
import { api, usePage } from '../api.js';
import { counted, when } from '../format.js';
import { Badge, Lines, ShownOnce, When } from '../ui/bits.js';
import { ActionButton, ConfirmButton, DialogButton } from '../ui/buttons.js';
import { DeleteButton } from '../ui/delete-button.js';
import { Check, Form, Group, Input, type Values } from '../ui/form.js';
import { Card, Page } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';

type Webhook = Reply<'POST /webhooks'>['webhook'];

const USUAL = ['message_received', 'lead_replied', 'session_expired', 'job_completed', 'job_failed'];

function NewWebhook({ onDone }: { onDone(): void }): ReactNode {
  async function add(values: Values, idempotencyKey: string): Promise<void> {
    const body = {
      url: values.text('url') ?? '',
      secret: values.text('secret'),
      events: EVENT_TYPES.filter((event) => values.isOn(event)),
    };
    await api.call('POST /webhooks', { body, idempotencyKey });
    onDone();
  }
  const choices = (ofActions: boolean): ReactNode => (
    <div className="grid tight">
      {EVENT_TYPES.filter((event) => /^action_.*_/.test(event) === ofActions).map((event) => (
        <Check key={event} label={event} name={event} defaultChecked={USUAL.includes(event)} />
      ))}
    </div>
  );
  return (
    <Form submit="Add" onSubmit={add}>
      <Input label="URL" name="url" type="url" required hint="Your server, or a Slack incoming webhook." />
      <Input
        label="Secret"
        name="secret"
        type="password"
        autoComplete="new-password"
        hint="Each delivery is signed with it. Slack needs none."
      />
      <Group label="Events" path="events">
        {choices(false)}
        <details>
          <summary>Events of single actions</summary>
          {choices(true)}
        </details>
      </Group>
    </Form>
  );
}

function Controls({
  webhook: { id, active, format, heldEvents },
  onSecret,
}: {
  webhook: Webhook;
  onSecret(secret: string | null): void;
}): ReactNode {
  const params = { id };
  return (
    <div className="row end">
      <ActionButton label="Test" run={() => api.call('POST /webhooks/:id/test', { params })} />
      <ActionButton
        label={active ? 'Disable' : 'Enable'}
        run={() => api.call('PATCH /webhooks/:id', { params, body: { active: !active } })}
      />
      {heldEvents > 0 && (
        <ConfirmButton
          label="Discard held events"
          warning="The events that this webhook missed will never be delivered to it."
          run={() => api.call('PATCH /webhooks/:id', { params, body: { discardHeldEvents: true } })}
        />
      )}
      {format === 'json' && (
        <ConfirmButton
          label="Rotate"
          warning="Your server will need the new secret."
          run={async () => onSecret((await api.call('POST /webhooks/:id/rotate', { params })).newSecret)}
        />
      )}
      <DeleteButton
        label="Delete"
        warning="It gets no more events, and its log goes."
        preview={() => api.call('GET /webhooks/:id/deletion', { params })}
        run={(query) => api.call('DELETE /webhooks/:id', { params, query })}
      />
    </div>
  );
}

function Deliveries({ webhooks }: { webhooks: Webhook[] }): ReactNode {
  const [page, paging] = usePage('GET /webhooks/deliveries');
  return (
    <Card title="Deliveries">
      <Loaded query={page}>
        {({ deliveries }) => (
          <Table
            rows={deliveries}
            paging={paging}
            empty={<Empty title="Nothing is delivered yet">Send a test to see one.</Empty>}
            columns={{
              Event: ({ event, webhookId }) => (
                <Lines main={event} sub={webhooks.find(({ id }) => id === webhookId)?.url} />
              ),
              Status: ({ status, attempts, nextAttemptAt }) => (
                <Lines
                  main={<Badge status={status} />}
                  sub={`${counted(attempts, 'try', 'tries')}${nextAttemptAt ? `; next: ${when(nextAttemptAt)}` : ''}`}
                />
              ),
              Answer: ({ statusCode, durationMs, error, response }) => (
                <Lines main={statusCode ? `${statusCode} in ${durationMs} ms` : ''} sub={response || error} />
              ),
              When: ({ createdAt }) => <When at={createdAt} />,
              _Replay: ({ id, status }) =>
                ['delivered', 'failed'].includes(status) && (
                  <ActionButton
                    label="Replay"
                    run={() => api.call('POST /webhooks/deliveries/:id/replay', { params: { id } })}
                  />
                ),
            }}
          />
        )}
      </Loaded>
    </Card>
  );
}

export function WebhooksPage(): ReactNode {
  const [page, paging] = usePage('GET /webhooks');
  const [secret, setSecret] = useState<string | null>(null);
  return (
    <Page
      title="Webhooks"
      lead="Events, pushed to your server or to Slack."
      actions={
        <DialogButton label="Add a webhook" kind="primary">
          {(close) => <NewWebhook onDone={close} />}
        </DialogButton>
      }
    >
      {secret && (
        <ShownOnce label="The new secret" value={secret}>
          Copy it now. It is not shown again.
        </ShownOnce>
      )}
      <Card>
        <Loaded query={page}>
          {({ webhooks }) => (
            <Table
              rows={webhooks}
              paging={paging}
              empty={
                <Empty title="No webhooks yet">Add one to hear of replies and finished campaigns.</Empty>
              }
              columns={{
                Endpoint: ({ url, events }) => (
                  <Lines
                    main={url}
                    sub={events.length > 3 ? counted(events.length, 'event') : events.join(', ')}
                  />
                ),
                Status: ({ active, failingSince, disabledReason }) => (
                  <Lines
                    main={<Badge status={active ? (failingSince ? 'failing' : 'active') : 'disabled'} />}
                    sub={disabledReason}
                  />
                ),
                'Held events': ({ heldEvents }) => heldEvents.toLocaleString('en'),
                _Controls: (webhook) => <Controls webhook={webhook} onSecret={setSecret} />,
              }}
            />
          )}
        </Loaded>
      </Card>
      {Boolean(page.data?.webhooks.length) && <Deliveries webhooks={page.data?.webhooks ?? []} />}
    </Page>
  );
}
