import type { z } from 'zod';
import type { Problem } from '../../domain/errors.js';
import type { Config } from '../../platform/config.js';
import type { Account } from '../../store/accounts.js';
import type { Store, Tx } from '../../store/store.js';
import type { Tenant } from '../../store/tenants.js';
import type { Upload } from '../files/upload.js';

export interface Services {
  config: Config;
  store: Store;
}

/** What an admin route's handler is given. Its input has been validated. */
export interface AdminCall<Params = unknown, Query = unknown, Body = unknown> extends Services {
  params: Params;
  query: Query;
  body: Body;
  /**
   * Creates a resource under a new id, in one transaction with the request's `Idempotency-Key`.
   * A repeated request skips `create` and gets the first id, with no `created`.
   */
  once<T>(create: (tx: Tx, id: string) => Promise<T>): Promise<{ id: string; created?: T }>;
}

export interface Call<Params = unknown, Query = unknown, Body = unknown>
  extends AdminCall<Params, Query, Body> {
  tenant: Tenant;
  /** The `X-User-Id` header. */
  userId: string | undefined;
  /** The account that `X-User-Id` names, or the tenant's only one. */
  account(): Promise<Account>;
  /** For a list: the account that the query or `X-User-Id` names, or else all of the tenant's. */
  scope(userId: string | undefined): Promise<{ tenantId: string; accountId?: string }>;
  /** The body of a route that takes a file. */
  file(): Upload;
}

/** The answer of a direct call that goes on as a job: status 202. */
export class Accepted {
  constructor(
    readonly jobId: string,
    readonly more: object = {},
  ) {}
}

export const MEDIA_TYPES = {
  csv: 'text/csv',
  jsonl: 'application/x-ndjson',
  json: 'application/json',
  graphml: 'application/graphml+xml',
  html: 'text/html',
  md: 'text/markdown',
};

/** An answer that is a file, with no envelope. It is sent as it is made. */
export class Download {
  constructor(
    readonly name: string,
    readonly extension: keyof typeof MEDIA_TYPES,
    readonly parts: Iterable<string> | AsyncIterable<string>,
  ) {}
}

/** An error that still has something to show, such as the action that failed. */
export class Refused extends Error {
  constructor(
    readonly problem: Omit<Problem, 'code'> & { code: string },
    readonly data: object,
  ) {
    super(problem.message);
  }
}

interface Definition<Params, Query, Body, Data> {
  method: 'GET' | 'POST' | 'PATCH' | 'DELETE';
  /** Under `/api`. */
  path: string;
  /** The operation id in the OpenAPI document. */
  name: string;
  summary: string;
  description?: string;
  params?: z.ZodType<Params>;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  /** The reply's `data`. Anything that it does not name is left out of the reply. */
  data: z.ZodType<Data> | 'file';
  status?: 201 | 202;
  /** Whether its body is a file's bytes. */
  takesFile?: true;
  /** The optional headers that it reads. */
  headers?: readonly ('X-User-Id' | 'Idempotency-Key')[];
  /** Whether it may answer 202 with a job id. */
  mayDefer?: true;
}

type Handler<Given, Data> = { handle(call: Given): Promise<NoInfer<Data> | Accepted | Download> };

export type Route = Definition<unknown, unknown, unknown, unknown> &
  (({ access: 'tenant' } & Handler<Call, unknown>) | ({ access: 'admin' } & Handler<AdminCall, unknown>));

/** Routes are data: the server, its validation and the OpenAPI document are all made from them. */
export function route<Params, Query, Body, Data>(
  definition: Definition<Params, Query, Body, Data> & Handler<Call<Params, Query, Body>, Data>,
): Route {
  return { ...definition, access: 'tenant' };
}

export function adminRoute<Params, Query, Body, Data>(
  definition: Definition<Params, Query, Body, Data> & Handler<AdminCall<Params, Query, Body>, Data>,
): Route {
  return { ...definition, access: 'admin' };
}
