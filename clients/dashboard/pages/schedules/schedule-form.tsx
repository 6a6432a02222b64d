import type { ReactNode } from 'react';
import { navigate } from 'wouter/use-hash-location';
import type { Request } from '../../../../api/contract/operations.js';
import { SCHEDULE_TYPES, type ScheduleType, type Settings } from '../../../../core/schedules/schedule.js';
import { api, useAccounts, useApi } from '../../api.js';
import { Choice } from '../../ui/choice.js';
import { AccountChoice, Form, Input, Select, type Values } from '../../ui/form.js';
import { resultOpener } from '../../ui/open-result.js';
import { Card, Page } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { type Schedule, spelledOut } from './schedules.js';
import { TYPE_FORMS } from './type-forms.js';

function Timing({ every, name, children }: { every: string; name?: string; children: ReactNode }): ReactNode {
  return (
    <Card title="How often">
      <div className="grid">
        <Input
          label="Every"
          name="every"
          required
          defaultValue={spelledOut(every)}
          hint='For example, "3 days" or "1 week". The minimum is one hour. Runs follow the working hours of the account.'
        />
        <Input label="Name" name="name" defaultValue={name} placeholder="Optional" />
        {children}
      </div>
    </Card>
  );
}

/** `about` is the list or the company that the user came from. */
export function NewSchedulePage({ type: given, about }: { type?: string; about?: string }): ReactNode {
  const type = SCHEDULE_TYPES.find((one) => one === given) ?? 'search';
  const { Fields, settingsIn, lead, usualEvery, defaults } = TYPE_FORMS[type];
  const stored = {
    ...defaults,
    ...(type === 'dossier' ? { company: about && `linkedin.com/company/${about}` } : { listId: about }),
  };

  async function create(values: Values, idempotencyKey: string): Promise<void> {
    const open = resultOpener();
    const body = {
      ...settingsIn(values, stored),
      type,
      every: values.text('every'),
      name: values.text('name'),
    };
    const { schedule } = await api.call('POST /schedules', {
      idempotencyKey,
      userId: values.text('userId'),
      body: body as Request<'POST /schedules'>['body'],
    });
    open(`/schedules/${schedule.id}`);
  }

  function choose(next: ScheduleType): void {
    const keepsList = about && type !== 'dossier' && next !== 'dossier';
    navigate(`/schedules/new/${next}${keepsList ? `/${about}` : ''}`, { replace: true });
  }

  return (
    <Page title="New schedule" lead={lead} back={{ href: '/schedules', label: 'Schedules' }}>
      <Choice
        label="What to repeat"
        options={Object.fromEntries(SCHEDULE_TYPES.map((one) => [one, TYPE_FORMS[one].label]))}
        value={type}
        onChoose={choose}
      />
      <Form
        key={type}
        draft={`new-schedule:${type}:${about ?? ''}`}
        submit="Start schedule"
        onSubmit={create}
      >
        <Fields stored={stored} />
        <Timing every={usualEvery}>
          <AccountChoice />
        </Timing>
      </Form>
    </Page>
  );
}

/** In an edit, null removes a setting. */
function changedOf(settings: Settings, stored: Settings): Settings {
  const changed = Object.entries(settings).filter(
    ([setting, value]) => JSON.stringify(value) !== JSON.stringify(stored[setting]),
  );
  return Object.fromEntries(changed.map(([setting, value]) => [setting, value ?? null]));
}

function EditForm({ schedule }: { schedule: Schedule }): ReactNode {
  const { id, name, every, settings, version } = schedule;
  const { Fields, settingsIn } = TYPE_FORMS[schedule.type];
  const accounts = useAccounts() ?? [];
  const current = accounts.find((account) => account.id === schedule.accountId)?.userId;
  const options = Object.fromEntries(accounts.map((account) => [account.userId, account.name]));

  async function save(values: Values): Promise<void> {
    const open = resultOpener();
    const ifChanged = (field: string): string | undefined =>
      values.changed(field) ? values.text(field) : undefined;
    const own = { name: ifChanged('name'), every: ifChanged('every'), userId: ifChanged('userId'), version };
    await api.call('PATCH /schedules/:id', {
      params: { id },
      body: { ...changedOf(settingsIn(values, settings), settings), ...own },
    });
    open(`/schedules/${id}`);
  }

  return (
    <Page
      title="Edit schedule"
      lead="Changes apply from the next run."
      back={{ href: `/schedules/${id}`, label: name }}
    >
      <Form draft={`schedule:${id}`} submit="Save" onSubmit={save}>
        <Fields stored={settings} userId={current} />
        <Timing every={every} name={name}>
          {(accounts.length > 1 || !current) && (
            <Select
              label="Account"
              name="userId"
              options={current ? options : { '': 'Choose an account', ...options }}
              defaultValue={current ?? ''}
            />
          )}
        </Timing>
      </Form>
    </Page>
  );
}

export function EditSchedulePage({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useApi('GET /schedules/:id', { params: { id } })}>
      {({ schedule }) => <EditForm schedule={schedule} />}
    </Loaded>
  );
}
