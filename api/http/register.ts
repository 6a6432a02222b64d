import { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Download } from '../../core/files/download.js';
import { MEDIA_TYPES } from '../../core/files/download.js';
import { chunksOf, type Upload, withUpload } from '../../core/files/upload.js';
import type { Caller } from '../../core/tenants/store/api-keys.js';
import { foldText } from '../../core/text.js';
import { documentationOf } from '../openapi/operation.js';
import { assertWithinAccounts } from '../tenants/account-limit.js';
import { watchForChange } from '../tenants/changes.js';
import { authenticate, authenticateAdmin, reachOf, requireAccount } from './auth.js';
import { createOnce, explainRepeat } from './idempotency.js';
import { assertStorable } from './input.js';
import { InvalidInput } from './invalid-input.js';
import {
  Accepted,
  type AdminCall,
  type Call,
  envelope,
  type Route,
  type Services,
  scopeNeededBy,
} from './route.js';
import { headersSchema } from './schemas.js';
import { storeForRequest } from './tenant-store.js';

function parse<T>(part: string, schema: z.ZodType<T>, value: unknown): T {
  assertStorable(value);
  const result = schema.safeParse(value);
  if (!result.success) throw new InvalidInput(part, result.error);
  return result.data;
}

/** A route without a schema rejects all input, because a caller who passes `dryRun` or a filter expects it to have an effect. */
const NO_INPUT = z.strictObject({});

/** A client may page through every list in the same way. A short list comes whole, as its only page. */
const ONLY_PAGING = z.strictObject({ limit: z.string().optional(), cursor: z.string().optional() });

async function respond(
  route: Route,
  shared: Services,
  request: FastifyRequest,
  tenant: Caller | undefined,
  upload?: Upload,
): Promise<unknown> {
  const { 'x-user-id': userId, 'idempotency-key': key } = parse('headers', headersSchema, request.headers);
  const store = storeForRequest(shared.store, tenant?.id ?? 'admin', route, request);
  const services = { ...shared, store };
  let isRepeat = false;
  const explain = (error: unknown): Promise<never> => Promise.reject(isRepeat ? explainRepeat(error) : error);
  const call: AdminCall = {
    ...services,
    params: parse('path', route.params ?? z.unknown(), request.params),
    query: parse('query', route.query ?? (route.method === 'GET' ? ONLY_PAGING : NO_INPUT), request.query),
    body: parse('body', route.body ?? NO_INPUT, request.body ?? {}),
    idempotencyKey: key,
    once: createOnce(
      services,
      {
        scope: tenant?.id ?? 'admin',
        accountIds: tenant?.accountIds ?? undefined,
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
  const reach = reachOf(tenant);
  const ofTenant: Call = {
    ...call,
    tenant,
    reach,
    keyScope: tenant.keyScope,
    userId,
    account: () => requireAccount(services.store.db, tenant, userId),
    scope: async (named = userId) =>
      named ? { ...reach, accountIds: [(await requireAccount(services.store.db, tenant, named)).id] } : reach,
    file() {
      if (!upload) throw new Error('The route takes no file.');
      return upload;
    },
    secretFile: (limitMb) => chunksOf(request.raw, limitMb),
  };
  await assertWithinAccounts(route, ofTenant);
  const noteChange = await watchForChange(route, ofTenant, request.body ?? {});
  const result = await route.handle(ofTenant).catch(explain);
  if (!isRepeat) await noteChange?.(result);
  return result;
}

function sendFile(
  reply: FastifyReply,
  { name, extension, parts, ending }: Download,
  declared: readonly string[],
): FastifyReply {
  if (!declared.includes(extension)) throw new Error(`The route does not declare a ${extension} file.`);
  const fileName = `${
    foldText(name)
      .replace(/[^a-z\d]+/g, '-')
      .replace(/^-|-$/g, '')
      .slice(0, 80) || 'export'
  }.${ending}`;
  return reply
    .headers({
      'content-type':
        MEDIA_TYPES[extension] + (extension === 'zip' || extension === 'bin' ? '' : '; charset=utf-8'),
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
    // This runs before the body is read, so the body of an unauthenticated request costs nothing.
    async onRequest(request) {
      const { authorization } = request.headers;
      if (route.access === 'admin') authenticateAdmin(services.config.ANDANTE_ADMIN_SECRET, authorization);
      else tenants.set(request, await authenticate(services, authorization, scopeNeededBy(route)));
    },
    async handler(request, reply) {
      const tenant = tenants.get(request);
      const result = await (route.takesFile === true
        ? withUpload(
            request.raw,
            (upload) =>
              services.inTurn(tenant?.id ?? '', () => respond(route, services, request, tenant, upload)),
            route.fileLimitMb,
          )
        : respond(route, services, request, tenant));
      if (!(route.data instanceof z.ZodType)) return sendFile(reply, result as Download, route.data);
      const statusCode = result instanceof Accepted ? 202 : (route.status ?? 200);
      const data =
        result instanceof Accepted ? { jobId: result.jobId, ...result.more } : route.data.parse(result);
      return reply
        .code(statusCode)
        .send(envelope(statusCode, { ...(data as object), ...(tenant?.sandbox && { sandbox: true }) }));
    },
  });
}
