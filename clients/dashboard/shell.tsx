import { type ReactNode, useState } from 'react';
import { Link, useLocation } from 'wouter';
import type { Reply } from '../../api/contract/operations.js';
import { useApi } from './api.js';
import logo from './logo.svg';
import { key, otherKey, switchTo } from './session.js';
import { useMay } from './ui/access.js';
import { Badge } from './ui/bits.js';

const SECTIONS = {
  Work: {
    '/': 'Overview',
    '/campaigns': 'Campaigns',
    '/inbox': 'Inbox',
    '/approvals': 'Approvals',
    '/results': 'Results',
    '/lists': 'Lists',
    '/people': 'People',
    '/do-not-contact': 'Do not contact',
    '/dossiers': 'Dossiers',
    '/schedules': 'Schedules',
  },
  Settings: {
    '/accounts': 'Accounts',
    '/operations': 'LinkedIn',
    '/webhooks': 'Webhooks',
    '/keys': 'Keys',
    '/changes': 'Changes',
  },
};

export function Brand(): ReactNode {
  return (
    <span className="brand">
      <img src={logo} alt="" /> Andante
    </span>
  );
}

export function Shell({
  tenant,
  keyScope,
  keyName,
  keyLimited,
  children,
}: Reply<'GET /tenant'> & { children: ReactNode }): ReactNode {
  const [path] = useLocation();
  const [isMenuOpen, setMenuOpen] = useState(false);
  const mayOpen: Record<string, boolean> = { '/webhooks': !keyLimited, '/keys': useMay('allAccounts') };
  const items = useApi('GET /attention').data?.items ?? [];
  const waiting = (...kinds: string[]): number =>
    items.reduce((sum, { kind, count }) => sum + (kinds.includes(kind) ? count : 0), 0);
  const counts: Record<string, number | undefined> = {
    '/approvals': waiting('approval', 'unconfirmed'),
    '/inbox': waiting('unanswered'),
  };
  return (
    <div className="shell">
      <aside data-open={isMenuOpen}>
        <div className="row apart">
          <Brand />
          {tenant.sandbox && <Badge status="sandbox" />}
          <button
            type="button"
            className="menu"
            aria-expanded={isMenuOpen}
            onClick={() => setMenuOpen(!isMenuOpen)}
          >
            Menu
          </button>
        </div>
        {Object.entries(SECTIONS).map(([heading, links]) => (
          <nav key={heading} aria-label={heading}>
            {Object.entries(links)
              .filter(([href]) => mayOpen[href] ?? true)
              .map(([href, label]) => (
                <Link
                  key={href}
                  href={href}
                  aria-current={`/${path.split('/')[1]}` === href ? 'page' : undefined}
                  onClick={() => setMenuOpen(false)}
                >
                  {label}
                  {Boolean(counts[href]) && (
                    <span className="badge good">{Number(counts[href]) > 99 ? '99+' : counts[href]}</span>
                  )}
                </Link>
              ))}
          </nav>
        ))}
        <footer>
          <small>
            {tenant.name}, as <bdi>{keyName}</bdi>
            {keyScope !== 'write' && ` (${keyScope.replaceAll('_', ' ')})`}
          </small>
          <a href="docs">API reference</a>
          {otherKey && (
            <button type="button" className="link" onClick={() => switchTo(otherKey, key)}>
              {tenant.sandbox ? 'Leave the sandbox' : 'Open the sandbox'}
            </button>
          )}
          <button type="button" className="link" onClick={() => switchTo()}>
            Sign out
          </button>
        </footer>
      </aside>
      <main>{children}</main>
    </div>
  );
}
