import type { Account, Tenant } from './cast.js';
import type { ActionType, Span } from './facts.js';

// The parts of Andante's HTTP interface that the model reads, written from its documentation.

export type Route = `${'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE'} /${string}`;

export interface Request {
  /** Sent as `X-User-Id`. It also picks the tenant. */
  account?: Account;
  tenant?: Tenant;
  /** For the route's `:names`, in order. */
  params?: string[];
  query?: Record<string, string>;
  /** JSON, or a file's text. */
  body?: object | string;
  idempotencyKey?: string;
  /** In place of the owner's or the agent's. */
  apiKey?: string;
}

export interface Reply<Data = unknown> extends Span {
  status: number;
  ok: boolean;
  /** Null with most errors. */
  data: Data | null;
  error: { code?: string; message?: string; action?: string } | undefined;
  text: string;
}

export interface Waiting {
  reason: string;
  until: string | null;
}

export interface Progress {
  status: string;
  waiting: Waiting | null;
  eta: string | null;
}

export interface ShownLead {
  leadId: string | null;
  memberId: string | null;
  publicId: string | null;
  salesNavId: string | null;
  status: string;
  reason: string | null;
  message: string | null;
  sender: Account | null;
  waiting: Waiting | null;
  endedAt: string | null;
  timeline: { what: string }[];
}

export interface ShownAction {
  id: string;
  type: ActionType;
  status: string;
  campaignId: string | null;
  conversationId: string | null;
  person: object | null;
  text: string | null;
  result: { replacedBy?: string } | null;
  waiting: Waiting | null;
  endedAt: string | null;
}

export async function send<Data>(
  origin: string,
  key: string,
  route: Route,
  { account, params = [], query, body, idempotencyKey }: Request,
): Promise<Reply<Data>> {
  const [method, pattern = ''] = route.split(' ');
  const values = params.map(encodeURIComponent);
  const path = pattern.replace(/:\w+/g, () => values.shift() ?? '');
  const asked = Date.now();
  const response = await fetch(`${origin}/api${path}?${new URLSearchParams(query)}`, {
    method,
    headers: {
      authorization: `Bearer ${key}`,
      ...(account && { 'x-user-id': account }),
      ...(idempotencyKey && { 'idempotency-key': idempotencyKey }),
      ...(body && { 'content-type': typeof body === 'string' ? 'text/csv' : 'application/json' }),
    },
    body: typeof body === 'object' ? JSON.stringify(body) : body,
    signal: AbortSignal.timeout(90_000),
  });
  const text = await response.text();
  const { data = null, errors } = JSON.parse(text);
  const { status, ok } = response;
  return { status, ok, data, error: errors?.[0], text, asked, answered: Date.now() };
}
