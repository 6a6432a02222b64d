import type { ReactNode } from 'react';
import { DAY } from '../../../core/time.js';
import { count, day, words } from '../format.js';

const MOST_DAYS = 120;

/** Stacked columns, one for each calendar day, so that weekends show as gaps. */
export function DayChart<Name extends string>({
  days,
  series,
}: {
  days: readonly ({ date: string } & Record<NoInfer<Name>, number>)[];
  series: readonly Name[];
}): ReactNode {
  const [first, last] = [days[0], days.at(-1)];
  if (!first || !last) return null;
  const start = Date.parse(first.date);
  const length = Math.min(MOST_DAYS, Math.max(14, (Date.parse(last.date) - start) / DAY + 1));
  const dates = Array.from({ length }, (_, index) =>
    new Date(start + index * DAY).toISOString().slice(0, 10),
  );
  const most = Math.max(1, ...days.map((one) => series.reduce((sum, name) => sum + one[name], 0)));
  const totals = series.map(
    (name) => `${count(Math.round(days.reduce((sum, one) => sum + one[name], 0)))} ${name}`,
  );
  return (
    <figure className="chart">
      <figcaption className="row">
        {series.map((name, index) => (
          <span key={name}>
            <i className={`series-${index}`} /> {words(name)}
          </span>
        ))}
        <span className="soft">Highest daily total: {count(Math.round(most))}</span>
      </figcaption>
      <div
        className="columns"
        role="img"
        aria-label={`${totals.join(', ')}, from ${day(first.date)} to ${day(last.date)}`}
      >
        {dates.map((date) => {
          const values = days.find((one) => one.date === date);
          return (
            <div
              key={date}
              title={`${day(date)}: ${series.map((name) => `${Math.round(values?.[name] ?? 0)} ${name}`).join(', ')}`}
            >
              {series.map((name, index) => (
                <i
                  key={name}
                  className={`series-${index}`}
                  style={{ height: `${(100 * (values?.[name] ?? 0)) / most}%` }}
                />
              ))}
            </div>
          );
        })}
      </div>
      <div className="row apart soft">
        {[0, length >> 1, length - 1].map((index) => (
          <span key={index}>{day(dates[index] ?? '')}</span>
        ))}
      </div>
    </figure>
  );
}
