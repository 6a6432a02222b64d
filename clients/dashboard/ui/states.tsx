import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { plainWords } from '../format.js';
import { describeError, wordsForForm } from './faults.js';

/** Where the API's fix is a route, this is the page that does the same. */
const FIXES: [RegExp, string][] = [
  [/new cookies with POST/, 'Renew its session under Accounts.'],
  [/Connect one with POST/, 'Connect one under Accounts.'],
];

export function Problem({
  error,
}: {
  error: { message: string; action?: string } | null | undefined;
}): ReactNode {
  if (!error) return null;
  const ownWords = wordsForForm(error);
  if (ownWords) return <Problem error={{ message: ownWords }} />;
  const { action = '' } = error;
  return (
    <div className="notice bad" role="alert">
      <b className="text">{describeError(error) || 'That did not work.'}</b>
      {FIXES.find(([route]) => route.test(action))?.[1] ?? plainWords(action)}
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
