import type { ReactNode } from 'react';
import { api, useApi } from '../../api.js';
import { dayWithYear } from '../../format.js';
import { useDraft, useField } from '../../ui/draft.js';
import { Form, Group, Input, Select, type Values } from '../../ui/form.js';
import type { Account } from './account.js';

interface Stretch {
  from: string;
  to: string;
}

const HOLIDAYS_SHOWN = 4;

const stretchesOf = ({ pace: { daysOff } }: Account): Stretch[] =>
  daysOff.map((off) => (typeof off === 'string' ? { from: off, to: off } : off));

/** Describes the account's coming days off in one line. */
export function describeDaysOff(account: Account): string {
  const today = new Date().toLocaleDateString('sv', { timeZone: account.timeZone });
  const coming = stretchesOf(account)
    .filter(({ to }) => to >= today)
    .map(({ from, to }) => (from === to ? dayWithYear(from) : `${dayWithYear(from)} to ${dayWithYear(to)}`));
  const { holidays } = account.pace;
  const all = [...coming, ...(holidays ? [`public holidays in ${holidays}`] : [])];
  return all.length > 0 ? `Days off: ${all.join(', ')}` : '';
}

function Holidays({ region, onChange }: { region: string; onChange(region: string): void }): ReactNode {
  const regions = useApi('GET /holidays').data?.regions ?? (region ? [{ code: region, name: region }] : []);
  const { holidays = [], warnings = [] } = useApi('GET /holidays', { query: { region } }).data ?? {};
  const next = holidays.slice(0, HOLIDAYS_SHOWN).map(({ date, name }) => `${name} (${dayWithYear(date)})`);
  return (
    <Select
      label="Public holidays"
      name="holidays"
      value={region}
      onChange={({ target }) => onChange(target.value)}
      options={Object.fromEntries([['', 'None'], ...regions.map(({ code, name }) => [code, name])])}
      hint={[...warnings, ...(next.length > 0 ? [`Next: ${next.join(', ')}.`] : [])].join(' ')}
    />
  );
}

export function DaysOffForm({ account, onDone }: { account: Account; onDone(): void }): ReactNode {
  const { id, userId, version, pace } = account;
  const draft = useDraft(`days-off:${id}`);
  const [region, setRegion] = useField(draft, 'holidays', pace.holidays ?? '', 'Public holidays');
  const stored = stretchesOf(account).map(({ from, to }) => ({
    id: `${from} ${to}`,
    from,
    to: to === from ? '' : to,
  }));
  const [rows, setRows] = useField(draft, 'daysOff', stored, 'Other days off');
  async function save(values: Values): Promise<void> {
    const daysOff = rows.map(({ from, to }) => (to && to !== from ? { from, to } : from));
    const change = {
      ...(values.changed('daysOff') && { daysOff }),
      ...(values.changed('holidays') && { holidays: region || null }),
    };
    await api.call('PATCH /accounts/:userId', { params: { userId }, body: { version, pace: change } });
    onDone();
  }
  const add = (): void => setRows([...rows, { id: String(Math.random()), from: '', to: '' }]);
  return (
    <Form draft={draft} submit="Save" onSubmit={save}>
      <p className="soft">
        Campaigns wait on these days. Andante still reads the inbox, and you can still reply.
      </p>
      <Holidays region={region} onChange={setRegion} />
      <Group label="Other days off" hint={rows.length > 0 && 'For a single day, leave the last day empty.'}>
        {rows.map((row, index) => (
          <div key={row.id} className="stretch">
            <Input
              label="First day"
              type="date"
              required
              value={row.from}
              onChange={({ target }) => setRows(rows.with(index, { ...row, from: target.value }))}
            />
            <Input
              label="Last day"
              path={`pace.daysOff.${index}`}
              type="date"
              value={row.to}
              onChange={({ target }) => setRows(rows.with(index, { ...row, to: target.value }))}
            />
            <button type="button" className="quiet" onClick={() => setRows(rows.toSpliced(index, 1))}>
              Remove
            </button>
          </div>
        ))}
        <div className="row">
          <button type="button" onClick={add}>
            Add days off
          </button>
        </div>
      </Group>
    </Form>
  );
}
