import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { isUnanswered } from '../attempt.js';
import { describeError, type Failure, fixFor, messageForForm } from './errors.js';

const PAGE_NAMES: Record<string, string> = {
  accounts: 'Accounts',
  approvals: 'Approvals',
  'do-not-contact': 'Do not contact',
  inbox: 'the Inbox',
  operations: 'the LinkedIn page',
  people: 'People',
};

/** `isOfChange` is for the error of a request that changes something. */
export function Problem({
  error,
  isOfChange,
}: {
  error: Failure | null | undefined;
  isOfChange?: boolean;
}): ReactNode {
  if (!error) return null;
  const ownMessage = messageForForm(error);
  if (ownMessage) return <Problem error={{ message: ownMessage }} />;
  const page = error.hint?.page;
  return (
    <div className="notice bad" role="alert">
      <b className="text">{describeError(error) || 'The request failed.'}</b>
      <span>
        {fixFor(error)} {page && <Link href={`/${page}`}>Open {PAGE_NAMES[page]}</Link>}
      </span>
      {isOfChange && isUnanswered(error) && (
        <span>
          The request may still have succeeded. It is safe to try again, because Andante will not repeat it.
        </span>
      )}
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
