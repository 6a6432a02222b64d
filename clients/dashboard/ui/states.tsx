import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { describeError, type Failure, fixFor, wordsForForm } from './faults.js';

const PAGE_NAMES: Record<string, string> = {
  accounts: 'Accounts',
  approvals: 'Approvals',
  'do-not-contact': 'Do not contact',
  inbox: 'the Inbox',
  operations: 'the LinkedIn page',
  people: 'People',
};

export function Problem({ error }: { error: Failure | null | undefined }): ReactNode {
  if (!error) return null;
  const ownWords = wordsForForm(error);
  if (ownWords) return <Problem error={{ message: ownWords }} />;
  const page = error.hint?.page;
  return (
    <div className="notice bad" role="alert">
      <b className="text">{describeError(error) || 'That did not work.'}</b>
      <span>
        {fixFor(error)} {page && <Link href={`/${page}`}>Open {PAGE_NAMES[page]}</Link>}
      </span>
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="empty">
      <b>{title}</b>
      {children && <div>{children}</div>}
    </div>
  );
}

/** What was last loaded stays in view through an outage, which the shell reports. */
export function Loaded<Data>({
  query,
  children,
}: {
  query: UseQueryResult<Data>;
  children(data: Data): ReactNode;
}): ReactNode {
  if (query.data !== undefined) return children(query.data);
  if (query.error) return <Problem error={query.error} />;
  return (
    <div className="loading" role="status" aria-label="Loading">
      <i />
      <i />
      <i />
    </div>
  );
}
