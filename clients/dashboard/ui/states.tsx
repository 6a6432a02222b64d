import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { ApiError } from '../../../api/contract/client.js';

export function Problem({
  error,
}: {
  error: { message: string; action?: string } | null | undefined;
}): ReactNode {
  if (!error) return null;
  const isForPrograms = error instanceof ApiError && /\/docs|\/api\/|header/.test(error.action);
  return (
    <div className="notice bad" role="alert">
      <b className="text">{error.message.replace(/^(body|query)\./gm, '')}</b>
      {!isForPrograms && error.action}
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="empty">
      <b>{title}</b>
      {children}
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
