import type { ReactNode } from 'react';
import { count, when, words } from '../format.js';

const TONES = {
  good: ['running', 'active', 'replied', 'delivered', 'complete', 'connected', 'lead', 'working'],
  warn: [
    'signed_out',
    'account_paused',
    'campaign_paused',
    'lead_paused',
    'writes_held',
    'paused',
    'held',
    'pending',
    'partial',
    'awaiting_approval',
    'verifying',
    'resting',
    'day_off',
    'sandbox',
    'offline',
    'degraded',
  ],
  bad: ['failed', 'signed_out', 'checkpoint', 'unconfirmed', 'disabled', 'failing', 'unavailable'],
};

export function Badge({ status }: { status: string }): ReactNode {
  const [tone = ''] = Object.entries(TONES).find(([, statuses]) => statuses.includes(status)) ?? [];
  return <span className={`badge ${tone}`}>{words(status)}</span>;
}

export function When({ at }: { at: string | null }): ReactNode {
  return (
    at && (
      <time dateTime={at} title={new Date(at).toLocaleString()}>
        {when(at)}
      </time>
    )
  );
}

export function Outside({ href, children }: { href: string; children: ReactNode }): ReactNode {
  return (
    <a href={href} target="_blank" rel="noreferrer">
      {children}
    </a>
  );
}

/** A main line, and a softer one under it. */
export function Lines({ main, sub }: { main: ReactNode; sub?: ReactNode }): ReactNode {
  return (
    <div>
      <bdi className="main">{main}</bdi>
      {sub && <small>{sub}</small>}
    </div>
  );
}

export function Meter({
  label,
  value,
  of,
  figure = `${count(value)} of ${count(of)}`,
}: {
  label: string;
  value: number;
  of: number;
  figure?: string;
}): ReactNode {
  return (
    <div className="meter">
      <span>{label}</span>
      <span className="soft">{figure}</span>
      <progress value={value} max={of || 1} aria-label={label} />
    </div>
  );
}

export function Figures({
  figures,
}: {
  figures: Record<string, number | string | null | undefined>;
}): ReactNode {
  return (
    <dl className="figures">
      {Object.entries(figures).map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{typeof value === 'number' ? count(value) : (value ?? '–')}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Facts({ facts }: { facts: [string, ReactNode][] }): ReactNode {
  return (
    <dl className="facts">
      {facts
        .filter(([, value]) => value)
        .map(([label, value]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

/** A value that is shown this once. */
export function ShownOnce({
  label,
  value,
  children,
}: {
  label: string;
  value: string;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="notice good" role="status">
      <b>{label}</b>
      <code className="secret">{value}</code>
      {children}
    </div>
  );
}
