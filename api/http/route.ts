import { STATUS_CODES } from 'node:http';
import type { z } from 'zod';
import type { Account } from '../../core/accounts/store/accounts.js';
import type { Config } from '../../core/config.js';
import type { Problem } from '../../core/errors.js';
import type { Download } from '../../core/files/download.js';
import type { Upload } from '../../core/files/upload.js';
import type { Store, Tx } from '../../core/store/store.js';
import type { KeyScope } from '../../core/tenants/scope.js';
import type { Caller } from '../../core/tenants/store/api-keys.js';
import type { Reach } from '../../core/tenants/store/reach.js';

export interface Services {
  config: Config;
  store: Store;
  /** Rejects a key that is over its rate limit. */
  countRequest(keyId: string): Promise<void>;
  assertTemporalIsUp(): Promise<void>;
  /** An import holds a database connection for long, so each tenant gets one at a time. */
  inTurn<T>(tenantId: string, work: () => Promise<T>): Promise<T>;
}

/** What an admin route's handler is given. Its input has been validated. */
export interface AdminCall<Params = unknown, Query = unknown, Body = unknown> extends Services {
  params: Params;
  query: Query;
  body: Body;
  /** The `Idempotency-Key` header. */
  idempotencyKey: string | undefined;
  /**
   * Creates a resource under a new id, in one transaction with the request's `Idempotency-Key`.
   * A repeated request skips `create` and gets the first id, with no `created`. So does a request for which
   * `findSame` gives the id of an existing resource. It must take a lock, or two requests at once both find nothing.
   */
  once<T>(
    create: (tx: Tx, id: string) => Promise<T>,
    findSame?: (tx: Tx) => Promise<string | undefined>,
  ): Promise<{ id: string; created?: T }>;
}

export interface Call<Params = unknown, Query = unknown, Body = unknown>
  extends AdminCall<Params, Query, Body> {
  tenant: Caller;
  /** The accounts that the key has. */
  reach: Reach;
  keyScope: KeyScope;
  /** The `X-User-Id` header. */
  userId: string | undefined;
  /** The account that `X-User-Id` names, or the key's only one. */
  account(): Promise<Account>;
  /** For a list: the account that the query or `X-User-Id` names, or else all of the key's. */
  scope(userId: string | undefined): Promise<Reach>;
  /** The body of a route that takes a file. */
  file(): Upload;
  /** The same as a stream, for a file that must not reach the disk. */
  secretFile(limitMb: number): AsyncIterable<Uint8Array>;
}

/** The 202 response of a direct call that continues as a job. */
export class Accepted {
  constructor(
    readonly jobId: string,
    readonly more: object = {},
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

type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

interface Definition<Params, Query, Body, Data> {
  method: Method;
  /** Under `/api`. */
  path: string;
  /** The least scope that may call it. See `scopeNeededBy` for the default. */
  needs?: KeyScope;
  /** The operation id in the OpenAPI document. */
  name: string;
  summary: string;
  description?: string;
  params?: z.ZodType<Params>;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  /** The response's `data`. Any field that it does not name is left out. For a download, the kinds of file. */
  data: z.ZodType<Data> | readonly Download['extension'][];
  status?: 201 | 202;
  /** Whether its body is a file's bytes. */
  takesFile?: true | 'secret';
  /** If it is less than that of an import. */
  fileLimitMb?: number;
  /** The optional headers that it reads. */
  headers?: readonly ('X-User-Id' | 'Idempotency-Key')[];
  /** For a POST that only shows something, but needs more than a key that reads. */
  storesNothing?: true;
  /** Whether it may return 202 with a job id. */
  mayDefer?: true;
}

type Handler<Given, Data> = { handle(call: Given): Promise<NoInfer<Data> | Accepted | Download> };

export type Route = Definition<unknown, unknown, unknown, unknown> &
  (({ access: 'tenant' } & Handler<Call, unknown>) | ({ access: 'admin' } & Handler<AdminCall, unknown>));

/** A route that remembers its types, from which the client's are made. */
export type TypedRoute<Operation extends string, Query, Body, Data> = Route & {
  signature?: { operation: Operation; query: Query; body: Body; data: Data };
};

type Typed<Verb, Path, Query, Body> = {
  method: Verb;
  path: Path;
  query?: z.ZodType<unknown, Query>;
  body?: z.ZodType<unknown, Body>;
};

/** Routes are data: the server, its validation, the OpenAPI document, the MCP tools and the client's types are all made from them. */
export function route<
  const Verb extends Method,
  const Path extends string,
  Params,
  Query,
  Body,
  Data,
  GivenQuery,
  GivenBody,
>(
  definition: Definition<Params, Query, Body, Data> &
    Typed<Verb, Path, GivenQuery, GivenBody> &
    Handler<Call<Params, Query, Body>, Data>,
): TypedRoute<`${Verb} ${Path}`, GivenQuery, GivenBody, Data> {
  return { ...definition, access: 'tenant' };
}

export function adminRoute<
  const Verb extends Method,
  const Path extends string,
  Params,
  Query,
  Body,
  Data,
  GivenQuery,
  GivenBody,
>(
  definition: Definition<Params, Query, Body, Data> &
    Typed<Verb, Path, GivenQuery, GivenBody> &
    Handler<AdminCall<Params, Query, Body>, Data>,
): TypedRoute<`${Verb} ${Path}`, GivenQuery, GivenBody, Data> {
  return { ...definition, access: 'admin' };
}

/** A GET that may continue as a job is one that asks LinkedIn. */
export function scopeNeededBy({ needs, method, mayDefer }: Route): KeyScope {
  return needs ?? (method !== 'GET' ? 'write' : mayDefer ? 'read' : 'read_stored');
}

export function envelope(statusCode: number, data: object): object {
  return { success: true, statusCode, message: STATUS_CODES[statusCode], data, errors: [] };
}
