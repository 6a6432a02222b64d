import { type ReactNode, useState } from 'react';
import type { ReportRow } from '../../../../core/reports/outreach.js';
import { STAGES, type Stage } from '../../../../core/reports/stages.js';
import { DAY } from '../../../../core/time.js';
import { count, day, words } from '../../format.js';

interface ChartProps {
  rows: readonly ReportRow[];
  totals: Record<Stage, number>;
  /** Each column's first day. */
  dates: readonly string[];
  unit: 'day' | 'week';
}

export const dateOf = (ms: number): string => new Date(ms).toISOString().slice(0, 10);

/** Each day, or each week's Monday, from one date to another. */
export function datesBetween(from: string, to: string, unit: ChartProps['unit']): string[] {
  const stepMs = unit === 'week' ? 7 * DAY : DAY;
  const start = Date.parse(from) - (unit === 'week' ? ((new Date(from).getUTCDay() + 6) % 7) * DAY : 0);
  const length = Math.floor((Date.parse(to) - start) / stepMs) + 1;
  return Array.from({ length }, (_, index) => dateOf(start + index * stepMs));
}

/** The totals, each of which shows its own stage over time. One lead is in several stages, so they do not stack. */
export function StageChart({ rows, totals, dates, unit }: ChartProps): ReactNode {
  const [chosen, choose] = useState<Stage>();
  const stage = chosen ?? STAGES.find((name) => totals[name] > 0) ?? 'invited';
  const values = new Map(rows.map((row) => [row.key, row[stage]]));
  const most = Math.max(0, ...values.values());
  return (
    <figure className="chart">
      <div className="stages">
        {STAGES.map((name) => (
          <button key={name} type="button" aria-pressed={name === stage} onClick={() => choose(name)}>
            {words(name)} <b>{count(totals[name])}</b>
          </button>
        ))}
      </div>
      <div
        className="columns tall"
        role="img"
        aria-label={`${count(totals[stage])} ${stage}, at most ${count(most)} in a ${unit}`}
      >
        {dates.map((date) => (
          <div key={date} title={`${day(date)}: ${values.get(date) ?? 0} ${stage}`}>
            <i className="series-0" style={{ height: `${(100 * (values.get(date) ?? 0)) / (most || 1)}%` }} />
          </div>
        ))}
      </div>
      <figcaption className="row apart soft">
        <span>{day(dates[0] ?? '')}</span>
        <span>
          Best {unit}: {count(most)} {stage}
        </span>
        <span>{day(dates.at(-1) ?? '')}</span>
      </figcaption>
    </figure>
  );
}
