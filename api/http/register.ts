import { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest, FastifySchema } from 'fastify';
import { z } from 'zod';
import type { Download } from '../../core/files/download.js';
import { MEDIA_TYPES } from '../../core/files/download.js';
import { readIntoMemory, type Upload, withUpload } from '../../core/files/upload.js';
import { foldText } from '../../core/text.js';
import { authenticate, authenticateAdmin, type Caller, requireAccount } from './auth.js';
import { InvalidInput } from './errors.js';
import { createOnce, explainRepeat } from './idempotency.js';
import { assertStorable } from './input.js';
import { Accepted, type AdminCall, envelope, type Route, type Services, scopeNeededBy } from './route.js';
import { envelopeOf, userIdSchema } from './schemas.js';

const headersSchema = z.object({
  'x-user-id': userIdSchema
    .optional()
    .describe('The LinkedIn account. It may be left out when there is only one.'),
  'idempotency-key': z
    .string()
    .min(1)
    .max(255)
    .optional()
    .describe('A repeat with the same key and body does nothing twice.'),
});

function parse<T>(part: string, schema: z.ZodType<T> | undefined, value: unknown): T {
  assertStorable(value);
  const result = (schema ?? z.any()).safeParse(value);
  if (!result.success) throw new InvalidInput(part, result.error);
  return result.data;
}

function documentationOf(route: Route, tag: string): FastifySchema {
  const headers = Object.entries(headersSchema.shape).filter(([name]) =>
    route.headers?.some((used) => used.toLowerCase() === name),
  );
  return {
    operationId: route.name,
    tags: [tag],
    summary: route.summary,
    description: route.description,
    security: [{ [route.access === 'admin' ? 'adminSecret' : 'apiKey']: [] }],
    ...(route.params && { params: route.params }),
    ...(route.query && { querystring: route.query }),
    ...(route.body && { body: route.body }),
    ...(route.takesFile && {
      consumes: ['application/octet-stream'],
      body: z.string().meta({ format: 'binary' }),
    }),
    ...(route.headers && { headers: z.object(Object.fromEntries(headers)) }),
    response: {
      [route.status ?? 200]:
        route.data === 'file' ? z.string().describe('A file, with no envelope.') : envelopeOf(route.data),
      ...(route.mayDefer && {
        202: envelopeOf(z.object({ jobId: z.string() })).describe('It goes on as a job.'),
      }),
      default: envelopeOf(z.null()).describe('An error, with its cause and its fix.'),
    },
  };
}

async function answer(
  route: Route,
  services: Services,
  request: FastifyRequest,
  tenant: Caller | undefined,
  upload?: Upload,
): Promise<unknown> {
  const { 'x-user-id': userId, 'idempotency-key': key } = parse('headers', headersSchema, request.headers);
  let isRepeat = false;
  const explain = (error: unknown): Promise<never> => Promise.reject(isRepeat ? explainRepeat(error) : error);
  const call: AdminCall = {
    ...services,
    params: parse('path', route.params, request.params),
    query: parse('query', route.query, request.query),
    body: parse('body', route.body, request.body ?? {}),
    once: createOnce(
      services,
      {
        scope: tenant?.id ?? 'admin',
        key,
        request: [route.name, request.params, request.query, request.body, userId, upload?.sha256],
      },
      () => {
        isRepeat = true;
      },
    ),
  };
  if (route.access === 'admin') return route.handle(call).catch(explain);
  if (!tenant) throw new Error('A tenant route ran without a tenant.');
  return route
    .handle({
      ...call,
      tenant,
      keyScope: tenant.keyScope,
      userId,
      account: () => requireAccount(services.store.db, tenant, userId),
      scope: async (named = userId) => ({
        tenantId: tenant.id,
        accountId: named && (await requireAccount(services.store.db, tenant, named)).id,
      }),
      file() {
        if (!upload) throw new Error('The route takes no file.');
        return upload;
      },
      secretFile: (limitMb) => readIntoMemory(request.raw, limitMb),
    })
    .catch(explain);
}

function sendFile(reply: FastifyReply, { name, extension, parts }: Download): FastifyReply {
  const fileName = `${
    foldText(name)
      .replace(/[^a-z\d]+/g, '-')
      .replace(/^-|-$/g, '')
      .slice(0, 80) || 'export'
  }.${extension}`;
  return reply
    .headers({
      'content-type': MEDIA_TYPES[extension] + (extension === 'zip' ? '' : '; charset=utf-8'),
      'content-disposition': `attachment; filename="${fileName}"`,
      'x-content-type-options': 'nosniff',
    })
    .send(Readable.from(parts, { objectMode: false }));
}

export function registerRoute(app: FastifyInstance, services: Services, route: Route, tag: string): void {
  const tenants = new WeakMap<FastifyRequest, Caller>();
  app.route({
    method: route.method,
    url: `/api${route.path}`,
    schema: documentationOf(route, tag),
    // Before the body is read, so that a stranger's costs nothing.
    async onRequest(request) {
      const { authorization } = request.headers;
      if (route.access === 'admin') authenticateAdmin(services.config.ANDANTE_ADMIN_SECRET, authorization);
      else tenants.set(request, await authenticate(services, authorization, scopeNeededBy(route)));
    },
    async handler(request, reply) {
      const tenant = tenants.get(request);
      const result = await (route.takesFile === true
        ? withUpload(request.raw, (upload) =>
            services.inTurn(tenant?.id ?? '', () => answer(route, services, request, tenant, upload)),
          )
        : answer(route, services, request, tenant));
      if (route.data === 'file') return sendFile(reply, result as Download);
      const statusCode = result instanceof Accepted ? 202 : (route.status ?? 200);
      const data =
        result instanceof Accepted ? { jobId: result.jobId, ...result.more } : route.data.parse(result);
      return reply
        .code(statusCode)
        .send(envelope(statusCode, { ...(data as object), ...(tenant?.sandbox && { sandbox: true }) }));
    },
  });
}
