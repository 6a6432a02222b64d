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
          options={{ '': "The first account's", ...Object.fromEntries(zones.map((zone) => [zone, zone])) }}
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
          lead="Yesterday's results, replies that wait, changes from watches, and whatever is stuck."
          actions={
            <>
              <DialogButton label="Preview" title="The digest as it would be now">
                {() => <Preview />}
              </DialogButton>
              <DialogButton label="Set the time" title="Daily digest" needs="allAccounts">
                {(close) => <DigestForm settings={digest} onDone={close} />}
              </DialogButton>
            </>
          }
        >
          <p>
            {digest.nextAt
              ? `Sent at ${HOURS[digest.hour]} in ${digest.timeZone ?? "the first account's time zone"}. Next: ${when(digest.nextAt)}.`
              : 'It is turned off.'}
            {!hasSubscriber && ' No webhook takes it yet. Add one with the event daily_digest.'}
          </p>
        </Card>
      )}
    </Loaded>
  );
}
