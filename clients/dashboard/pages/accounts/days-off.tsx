import { type ReactNode, useState } from 'react';
import { api, useApi } from '../../api.js';
import { day } from '../../format.js';
import { Form, Group, Input, Select, type Values } from '../../ui/form.js';
import type { Account } from './account.js';

interface Stretch {
  from: string;
  to: string;
}

const HOLIDAYS_SHOWN = 4;

const stretchesOf = ({ pace: { daysOff } }: Account): Stretch[] =>
  daysOff.map((off) => (typeof off === 'string' ? { from: off, to: off } : off));

/** What lies ahead, in a line. */
export function describeDaysOff(account: Account): string {
  const today = new Date().toLocaleDateString('sv', { timeZone: account.timeZone });
  const coming = stretchesOf(account)
    .filter(({ to }) => to >= today)
    .map(({ from, to }) => (from === to ? day(from) : `${day(from)} to ${day(to)}`));
  const { holidays } = account.pace;
  const all = [...coming, ...(holidays ? [`public holidays in ${holidays}`] : [])];
  return all.length > 0 ? `Off: ${all.join(', ')}` : '';
}

function Holidays({ region, onChange }: { region: string; onChange(region: string): void }): ReactNode {
  const regions = useApi('GET /holidays').data?.regions ?? (region ? [{ code: region, name: region }] : []);
  const next = useApi('GET /holidays', { query: { region } }).data?.holidays.slice(0, HOLIDAYS_SHOWN) ?? [];
  return (
    <Select
      label="Public holidays"
      name="holidays"
      value={region}
      onChange={({ target }) => onChange(target.value)}
      options={Object.fromEntries([['', 'None'], ...regions.map(({ code, name }) => [code, name])])}
      hint={next.length > 0 && `Next: ${next.map(({ date, name }) => `${name} (${day(date)})`).join(', ')}.`}
    />
  );
}

export function DaysOffForm({ account, onDone }: { account: Account; onDone(): void }): ReactNode {
  const [region, setRegion] = useState(account.pace.holidays ?? '');
  const [rows, setRows] = useState(() => stretchesOf(account).map((stretch, key) => ({ ...stretch, key })));
  async function save(values: Values): Promise<void> {
    const daysOff = rows.map(({ key }) => {
      const [from = '', to = from] = [values.text(`from-${key}`), values.text(`to-${key}`)];
      return from === to ? from : { from, to };
    });
    const body = { pace: { daysOff, holidays: region || null } };
    await api.call('PATCH /accounts/:userId', { params: { userId: account.userId }, body });
    onDone();
  }
  const add = (): void => setRows([...rows, { from: '', to: '', key: (rows.at(-1)?.key ?? -1) + 1 }]);
  return (
    <Form submit="Save" onSubmit={save}>
      <p className="soft">Campaigns wait on these days. The inbox is still read, and you can still answer.</p>
      <Holidays region={region} onChange={setRegion} />
      <Group label="Other days off" hint={rows.length > 0 && 'For a single day, leave the last day empty.'}>
        {rows.map(({ from, to, key }, index) => (
          <div key={key} className="stretch">
            <Input label="First day" name={`from-${key}`} type="date" required defaultValue={from} />
            <Input
              label="Last day"
              name={`to-${key}`}
              path={`pace.daysOff.${index}`}
              type="date"
              defaultValue={to === from ? '' : to}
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
