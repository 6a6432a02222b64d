import type { Arguments, Operation, Reply } from './operations.js';

export interface ClientOptions {
  /** Such as `http://localhost:3000`. */
  url: string;
  key: string;
  userId?: string;
  fetch?: typeof fetch;
}

interface Fault {
  message: string;
  code: string;
  statusCode: number;
  retryable: boolean;
  action: string;
  hint?: { text: string | null; page?: string };
  fields?: Record<string, string>;
}

/** An error from the API: `message` names the cause and `action` the fix. */
export class ApiError extends Error {
  override readonly name = 'ApiError';
  readonly code: string;
  readonly statusCode: number;
  readonly retryable: boolean;
  readonly action: string;
  /** What to show a person, if `action` is written for programs. */
  readonly hint: Fault['hint'];
  /** What to show beside each invalid field, by its path in the request. */
  readonly fields: Record<string, string>;

  constructor(
    { message, code, statusCode, retryable, action, hint, fields = {} }: Fault,
    /** The response's `data`: a failed `action`, or the `jobId` of a deferred call. */
    readonly data: unknown = null,
  ) {
    super(message);
    [this.code, this.statusCode, this.retryable, this.action] = [code, statusCode, retryable, action];
    this.hint = hint;
    this.fields = fields;
  }
}

/** A request with no types, for callers that learn their route at run time. */
export interface AnyRequest {
  params?: Record<string, unknown>;
  query?: Record<string, unknown>;
  body?: unknown;
  file?: Blob | string;
  userId?: string;
  idempotencyKey?: string;
}

export class Andante {
  constructor(private readonly options: ClientOptions) {}

  /** Returns the response's `data`. A read that continues as a job rejects with the code `deferred`. */
  call<Op extends Operation>(operation: Op, ...[request]: Arguments<Op>): Promise<Reply<Op>> {
    return this.callAny(operation, request as AnyRequest) as Promise<Reply<Op>>;
  }

  /** For an export or a report. */
  async download<Op extends Operation>(operation: Op, ...[request]: Arguments<Op>): Promise<Response> {
    const response = await this.#send(operation, request as AnyRequest);
    if (!response.ok) await this.#dataOf(response);
    return response;
  }

  async callAny(operation: string, request?: AnyRequest): Promise<Record<string, unknown>> {
    const data = await this.#dataOf(await this.#send(operation, request));
    const { jobId, sandbox: _sandbox, ...rest } = data;
    if (!jobId || Object.keys(rest).length > 0) return data;
    const message = `The request has to wait for its turn, and continues as the job ${jobId}.`;
    throw new ApiError(
      {
        message,
        code: 'deferred',
        statusCode: 202,
        retryable: false,
        action: `GET /api/jobs/${jobId} says why it waits, and has the result once it ends.`,
      },
      data,
    );
  }

  async #send(
    operation: string,
    { params = {}, query = {}, body, file, idempotencyKey, userId = this.options.userId }: AnyRequest = {},
  ): Promise<Response> {
    const { url, key, fetch: send = fetch } = this.options;
    const [method, template = ''] = operation.split(' ');
    const path = template.replace(/:(\w+)/g, (_whole, name) => encodeURIComponent(String(params[name])));
    const search = new URLSearchParams(
      Object.entries(query).flatMap(([name, value]): [string, string][] =>
        value === undefined || value === null || value === '' ? [] : [[name, String(value)]],
      ),
    );
    const headers = {
      authorization: `Bearer ${key}`,
      ...(userId && { 'x-user-id': userId }),
      ...(idempotencyKey && { 'idempotency-key': idempotencyKey }),
    };
    try {
      return await send(`${url.replace(/\/$/, '')}/api${path}${search.size > 0 ? `?${search}` : ''}`, {
        method,
        headers,
        body: file ?? JSON.stringify(body),
      });
    } catch {
      throw this.#unreachable();
    }
  }

  async #dataOf(response: Response): Promise<Record<string, unknown>> {
    const reply = (await response.json().catch(() => null)) as {
      data: Record<string, unknown>;
      errors?: Fault[];
    } | null;
    if (!reply?.errors) throw this.#unreachable();
    const [first] = reply.errors;
    if (first)
      throw new ApiError(
        {
          ...first,
          message: reply.errors.map(({ message }) => message).join('\n'),
          fields: Object.assign({}, ...reply.errors.map(({ fields }) => fields).reverse()),
        },
        reply.data,
      );
    return reply.data;
  }

  #unreachable(): ApiError {
    return new ApiError({
      message: `No Andante API responds at ${this.options.url}.`,
      code: 'unavailable',
      statusCode: 503,
      retryable: true,
      action: 'Check that Andante is running, and that the URL is correct.',
    });
  }
}
