import type { ReactNode } from 'react';
import { api } from '../../api.js';
import { words } from '../../format.js';
import { Check, Form, Group, Input, Select, type Values } from '../../ui/form.js';
import type { Account } from './account.js';
import { CAPS } from './budget.js';

const DAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;
const POLLS = [
  ['inboxPollSeconds', 'During working hours'],
  ['inboxPollSecondsAtRest', 'At other times'],
] as const;

export function PaceForm({
  account: { id, userId, pace, timeZone, version },
  onDone,
}: {
  account: Account;
  onDone(): void;
}): ReactNode {
  const zones = [timeZone, 'UTC', ...Intl.supportedValuesOf('timeZone')];
  async function save(values: Values): Promise<void> {
    const [from, to] = [values.text('from'), values.text('to')];
    const days = DAYS.filter((name) => values.isOn(name));
    const isAlways = !from && !to && days.length === DAYS.length;
    const workingHours = isAlways ? null : { days, from: from ?? '00:00', to: to ?? '24:00' };
    const caps = CAPS.flatMap(([name]) => (values.changed(name) ? [[name, values.number(name)]] : []));
    const polls = POLLS.flatMap(([name]) => (values.changed(name) ? [[name, values.number(name)]] : []));
    await api.call('PATCH /accounts/:userId', {
      params: { userId },
      body: {
        version,
        ...(values.changed('timeZone') && { timeZone: values.text('timeZone') }),
        pace: {
          caps: Object.fromEntries(caps),
          ...Object.fromEntries(polls),
          ...([...DAYS, 'from', 'to'].some(values.changed) && { workingHours }),
          ...(values.changed('warmUp') && { warmUp: values.isOn('warmUp') }),
        },
      },
    });
    onDone();
  }
  return (
    <Form draft={`pace:${id}`} submit="Save" onSubmit={save}>
      <fieldset>
        <legend>Caps (per day, unless the label says otherwise)</legend>
        <div className="grid tight">
          {CAPS.map(([name, label]) => (
            <Input
              key={name}
              label={label}
              name={name}
              type="number"
              min={0}
              required
              defaultValue={pace.caps[name]}
            />
          ))}
        </div>
        <Check label="Warm up over the first three weeks" name="warmUp" defaultChecked={pace.warmUp} />
      </fieldset>
      <Group label="Working days" path="pace.workingHours.days">
        <div className="row">
          {DAYS.map((name) => (
            <Check
              key={name}
              label={words(name)}
              name={name}
              defaultChecked={pace.workingHours?.days.includes(name) ?? true}
            />
          ))}
        </div>
      </Group>
      <Group label="Working hours" hint="For example, 9am or 17:30. Leave both empty to work all day.">
        <div className="grid tight">
          <Input
            label="From"
            name="from"
            path="pace.workingHours.from"
            defaultValue={pace.workingHours?.from}
          />
          <Input label="To" name="to" path="pace.workingHours.to" defaultValue={pace.workingHours?.to} />
          <Select
            label="Time zone"
            name="timeZone"
            defaultValue={timeZone}
            options={Object.fromEntries(zones.map((zone) => [zone, zone]))}
          />
        </div>
      </Group>
      <Group
        label="Seconds between inbox checks"
        hint="For an hour after any message, Andante uses the interval for working hours."
      >
        <div className="grid tight">
          {POLLS.map(([name, label]) => (
            <Input
              key={name}
              label={label}
              name={name}
              type="number"
              min={1}
              step="any"
              required
              defaultValue={pace[name]}
            />
          ))}
        </div>
      </Group>
    </Form>
  );
}
