import type { ReactNode } from 'react';
import type { Reply } from '../../../api/contract/operations.js';
import { partsOfDigest } from '../../../core/webhooks/digest-words.js';
import { api, useApi } from '../api.js';
import { when } from '../format.js';
import { DialogButton } from '../ui/buttons.js';
import { Check, Form, Select, type Values } from '../ui/form.js';
import { Card } from '../ui/page.js';
import { Loaded } from '../ui/states.js';

type Settings = Reply<'GET /digest'>['digest'];

const HOURS = Object.fromEntries(
  Array.from({ length: 24 }, (_, hour) => [hour, `${String(hour).padStart(2, '0')}:00`]),
);

function DigestForm({ settings, onDone }: { settings: Settings; onDone(): void }): ReactNode {
  const { enabled, hour, timeZone, version } = settings;
  const zones = [...(timeZone ? [timeZone] : []), 'UTC', ...Intl.supportedValuesOf('timeZone')];
  async function save(values: Values): Promise<void> {
    const body = {
      version,
      enabled: values.isOn('enabled'),
      ...(values.changed('hour') && { hour: values.number('hour') }),
      ...(values.changed('timeZone') && { timeZone: values.text('timeZone') ?? null }),
    };
    await api.call('PATCH /digest', { body });
    onDone();
  }
  return (
    <Form draft="digest" submit="Save" onSubmit={save}>
      <Check label="Send a daily digest" name="enabled" defaultChecked={enabled} />
      <div className="grid tight">
        <Select label="Hour" name="hour" defaultValue={String(hour)} options={HOURS} />
        <Select
          label="Time zone"
          name="timeZone"
          defaultValue={timeZone ?? ''}
          options={{
            '': 'Same as the first account',
            ...Object.fromEntries(zones.map((zone) => [zone, zone])),
          }}
        />
      </div>
    </Form>
  );
}

function Preview(): ReactNode {
  return (
    <Loaded query={useApi('GET /digest/preview')}>
      {({ preview }) =>
        partsOfDigest(preview).map(({ title, lines }) => (
          <section key={title}>
            <h3>{title}</h3>
            <ul>
              {[...new Set(lines.map(({ text }) => text))].map((text) => (
                <li key={text}>
                  <bdi>{text}</bdi>
                </li>
              ))}
            </ul>
          </section>
        ))
      }
    </Loaded>
  );
}

export function DigestCard({ hasSubscriber }: { hasSubscriber: boolean }): ReactNode {
  return (
    <Loaded query={useApi('GET /digest')}>
      {({ digest }) => (
        <Card
          title="Daily digest"
          lead="A summary of yesterday's results, conversations that need a reply, job and company changes, and anything that is stuck."
          actions={
            <>
              <DialogButton label="Preview" title="Preview of the digest">
                {() => <Preview />}
              </DialogButton>
              <DialogButton label="Digest settings" title="Daily digest" needs="allAccounts">
                {(close) => <DigestForm settings={digest} onDone={close} />}
              </DialogButton>
            </>
          }
        >
          <p>
            {digest.nextAt
              ? `Sent at ${HOURS[digest.hour]} in ${digest.timeZone ?? "the first account's time zone"}. Next: ${when(digest.nextAt)}.`
              : 'The digest is turned off.'}
            {!hasSubscriber && ' No webhook receives it yet. Add a webhook with the daily_digest event.'}
          </p>
        </Card>
      )}
    </Loaded>
  );
}
