import { type ReactNode, useState } from 'react';
import type { Reply } from '../../../api/contract/operations.js';
import { EVENT_TYPES } from '../../../core/events/event-types.js';
import { meaningOfNetworkError } from '../../../core/network-errors.js';
import { api, usePage } from '../api.js';
import { counted, when, words } from '../format.js';
import { useMay } from '../ui/access.js';
import { Badge, Lines, When } from '../ui/bits.js';
import { ActionButton, ConfirmButton, DialogButton } from '../ui/buttons.js';
import { DeleteButton } from '../ui/delete-button.js';
import { Check, Form, Group, Input, type Values } from '../ui/form.js';
import { Card, Page } from '../ui/page.js';
import { SecretDialog } from '../ui/secret-dialog.js';
import { Empty, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { DigestCard } from './digest.js';

type Webhook = Reply<'POST /webhooks'>['webhook'];

const USUAL = [
  'message_received',
  'lead_replied',
  'session_expired',
  'account_limited',
  'account_recovered',
  'campaign_out_of_leads',
  'daily_digest',
  'job_completed',
  'job_failed',
];

/** The name of the checkbox for `*`. */
const ALL = 'allEvents';

function eventsIn(values: Values): Webhook['events'] {
  return values.isOn(ALL) ? ['*'] : EVENT_TYPES.filter((event) => values.isOn(event));
}

const takesDigest = ({ events }: Webhook): boolean => events.includes('*') || events.includes('daily_digest');

function EventChoice({ chosen }: { chosen: string[] }): ReactNode {
  const isOfAction = (event: string): boolean => /^action_.*_/.test(event);
  const choices = (ofActions: boolean): ReactNode => (
    <div className="grid tight">
      {EVENT_TYPES.filter((event) => isOfAction(event) === ofActions).map((event) => (
        <Check key={event} label={event} name={event} defaultChecked={chosen.includes(event)} />
      ))}
    </div>
  );
  return (
    <Group label="Events" path="events">
      <Check
        label="All events (overrides the selection below)"
        name={ALL}
        defaultChecked={chosen.includes('*')}
      />
      {choices(false)}
      <details open={chosen.some(isOfAction)}>
        <summary>Events for individual actions</summary>
        {choices(true)}
      </details>
    </Group>
  );
}

function NameField({ name }: { name?: string | null }): ReactNode {
  return (
    <Input
      label="Name"
      name="name"
      defaultValue={name ?? ''}
      hint="Optional. Use it to tell your webhooks apart."
    />
  );
}

function RedirectField({ isOn = false }: { isOn?: boolean }): ReactNode {
  return (
    <Group
      label="Redirects"
      path="acceptRedirects"
      hint="Use this for a receiver that responds with a redirect after it has run. It is on by default for Google Apps Script."
    >
      <Check label="Count a redirect as delivered" name="acceptRedirects" defaultChecked={isOn} />
    </Group>
  );
}

function EditWebhook({
  webhook: { id, name, events, acceptRedirects, version },
  onDone,
}: {
  webhook: Webhook;
  onDone(): void;
}): ReactNode {
  async function save(values: Values): Promise<void> {
    const body = {
      version,
      ...(values.changed('name') && { name: values.text('name') ?? null }),
      ...([ALL, ...EVENT_TYPES].some(values.changed) && { events: eventsIn(values) }),
      ...(values.changed('acceptRedirects') && { acceptRedirects: values.isOn('acceptRedirects') }),
    };
    await api.call('PATCH /webhooks/:id', { params: { id }, body });
    onDone();
  }
  return (
    <Form draft={`webhook:${id}`} submit="Save" onSubmit={save}>
      <NameField name={name} />
      <EventChoice chosen={events} />
      <RedirectField isOn={acceptRedirects} />
    </Form>
  );
}

function NewWebhook({ onDone }: { onDone(): void }): ReactNode {
  async function add(values: Values, idempotencyKey: string): Promise<void> {
    const body = {
      name: values.text('name'),
      url: values.text('url') ?? '',
      secret: values.text('secret'),
      events: eventsIn(values),
      // An unticked box leaves the choice to the API, whose default depends on the URL.
      acceptRedirects: values.isOn('acceptRedirects') || undefined,
    };
    await api.call('POST /webhooks', { body, idempotencyKey });
    onDone();
  }
  return (
    <Form draft="new-webhook" submit="Add" onSubmit={add}>
      <Input
        label="URL"
        name="url"
        type="url"
        secret
        required
        hint="Your server, or a Slack incoming webhook."
      />
      <Input
        label="Secret"
        name="secret"
        type="password"
        autoComplete="new-password"
        hint="Andante signs each delivery with this secret. Slack does not need one."
      />
      <NameField />
      <EventChoice chosen={USUAL} />
      <RedirectField />
    </Form>
  );
}

function Controls({
  webhook,
  onSecret,
}: {
  webhook: Webhook;
  onSecret(secret: string | null): void;
}): ReactNode {
  const { id, name, url, active, format, heldEvents } = webhook;
  const params = { id };
  if (!useMay('allAccounts')) return null;
  return (
    <div className="row end">
      <ActionButton
        label="Test"
        run={(idempotencyKey) => api.call('POST /webhooks/:id/test', { params, idempotencyKey })}
      />
      <DialogButton label="Edit" title={name ?? url}>
        {(close) => <EditWebhook webhook={webhook} onDone={close} />}
      </DialogButton>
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
          label="Rotate secret"
          warning="Your server will need the new secret."
          run={async (idempotencyKey) =>
            onSecret((await api.call('POST /webhooks/:id/rotate', { params, idempotencyKey })).newSecret)
          }
        />
      )}
      <DeleteButton
        label="Delete"
        warning="This deletes the webhook and its delivery log."
        preview={() => api.call('GET /webhooks/:id/deletion', { params })}
        run={(query) => api.call('DELETE /webhooks/:id', { params, query })}
      />
    </div>
  );
}

function Deliveries({ webhooks }: { webhooks: Webhook[] }): ReactNode {
  const [page, paging] = usePage('GET /webhooks/deliveries');
  const labels = new Map(webhooks.map(({ id, name, url }) => [id, name ?? url]));
  return (
    <Card title="Deliveries">
      <Loaded query={page}>
        {({ deliveries }) => (
          <Table
            rows={deliveries}
            paging={paging}
            empty={<Empty title="No deliveries yet">Click Test to send a sample event.</Empty>}
            columns={{
              Event: ({ event, webhookId }) => <Lines main={event} sub={labels.get(webhookId)} />,
              Status: ({ status, attempts, nextAttemptAt }) => (
                <Lines
                  main={<Badge status={status} />}
                  sub={`${counted(attempts, 'attempt')}${nextAttemptAt ? `; next: ${when(nextAttemptAt)}` : ''}`}
                />
              ),
              Response: ({ statusCode, durationMs, error, response }) => (
                <Lines
                  main={statusCode ? `${statusCode} in ${durationMs} ms` : ''}
                  sub={statusCode ? response : error && words(meaningOfNetworkError(error))}
                />
              ),
              When: ({ createdAt }) => <When at={createdAt} />,
              _Replay: ({ id, status }) =>
                ['delivered', 'failed'].includes(status) && (
                  <ActionButton
                    label="Replay"
                    needs="allAccounts"
                    run={(idempotencyKey) =>
                      api.call('POST /webhooks/deliveries/:id/replay', { params: { id }, idempotencyKey })
                    }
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
  const [secret, setSecret] = useState<string | null>();
  return (
    <Page
      title="Webhooks"
      lead="Webhooks send events to your server or to Slack."
      actions={
        <DialogButton label="Add a webhook" needs="allAccounts" kind="primary">
          {(close) => <NewWebhook onDone={close} />}
        </DialogButton>
      }
    >
      {secret !== undefined && (
        <SecretDialog label="The new secret" value={secret} onClose={() => setSecret(undefined)} />
      )}
      <Card>
        <Loaded query={page}>
          {({ webhooks }) => (
            <Table
              rows={webhooks}
              paging={paging}
              empty={
                <Empty title="No webhooks yet">
                  Add one to be notified of replies and finished campaigns.
                </Empty>
              }
              columns={{
                Endpoint: ({ name, url }) => <Lines main={name ?? url} sub={name && url} />,
                Events: ({ events }) => (
                  <small>{events.includes('*') ? 'All events' : events.join(', ')}</small>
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
      {page.data && <DigestCard hasSubscriber={page.data.webhooks.some(takesDigest)} />}
      {Boolean(page.data?.webhooks.length) && <Deliveries webhooks={page.data?.webhooks ?? []} />}
    </Page>
  );
}
