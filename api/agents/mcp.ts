import {
  createMcpHandler,
  isLegacyRequest,
  ProtocolError,
  ProtocolErrorCode,
  Server,
  WebStandardStreamableHTTPServerTransport,
} from '@modelcontextprotocol/server';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { InjectOptions } from 'light-my-request';
import { AndanteError } from '../../core/errors.js';
import { VERSION } from '../../core/package.js';
import { Andante } from '../contract/client.js';
import { authenticate } from '../http/auth.js';
import { assertStorable } from '../http/input.js';
import type { Services } from '../http/route.js';
import { GUIDE } from './guide.js';
import { callTool, listingOf } from './tool-call.js';
import { TOOLS } from './tools/index.js';

/** Reaches the routes of this same process, with no socket, under the caller's key. */
function localClient(app: FastifyInstance, caller: Request | undefined): Andante {
  const send: typeof fetch = async (url, { method, headers, body } = {}) => {
    const reply = await app.inject({
      url: String(url),
      method,
      headers: { ...headers, 'content-type': 'application/json' },
      payload: body,
    } as InjectOptions);
    return new Response(reply.body, { status: reply.statusCode });
  };
  const key = caller?.headers.get('authorization')?.replace(/^\S+ +/, '') ?? '';
  return new Andante({ url: '', key, fetch: send });
}

function serverFor(api: Andante): Server {
  const server = new Server(
    { name: 'andante', version: VERSION },
    { capabilities: { tools: {} }, instructions: GUIDE.join('\n') },
  );
  server.setRequestHandler('tools/list', async () => ({ tools: TOOLS.map(listingOf) }));
  server.setRequestHandler('tools/call', ({ params }) => {
    const tool = TOOLS.find(({ name }) => name === params.name);
    if (!tool) throw new ProtocolError(ProtocolErrorCode.InvalidParams, 'There is no such tool.');
    return callTool(api, tool, params.arguments ?? {});
  });
  return server;
}

/** For revisions up to 2025-11-25. The SDK's own fallback would respond with an event stream instead of plain JSON. */
async function respondToOlderClient(
  server: Server,
  request: Request,
  parsedBody: unknown,
): Promise<Response> {
  const transport = new WebStandardStreamableHTTPServerTransport({
    sessionIdGenerator: undefined,
    enableJsonResponse: true,
  });
  await server.connect(transport);
  return transport.handleRequest(request, { parsedBody }).finally(() => server.close());
}

/** Only a browser sends an origin. */
function assertOwnOrigin(
  { headers: { origin, host } }: FastifyRequest,
  dashboardUrl: string | undefined,
): void {
  const own = [`http://${host}`, `https://${host}`, dashboardUrl && new URL(dashboardUrl).origin];
  if (origin === undefined || own.includes(origin)) return;
  throw new AndanteError(
    'forbidden',
    'A page from another origin may not call /mcp.',
    'Call it from a program. Behind a proxy that changes the Host header, set ANDANTE_DASHBOARD_URL.',
  );
}

/** The server keeps no session, so any API process can handle any request. */
export function registerMcp(app: FastifyInstance, services: Services): void {
  const current = createMcpHandler(({ requestInfo }) => serverFor(localClient(app, requestInfo)), {
    legacy: 'reject',
  });
  app.addHook('preClose', current.close);
  app.route({
    method: ['GET', 'POST', 'DELETE'],
    url: '/mcp',
    schema: { hide: true },
    async onRequest(request) {
      assertOwnOrigin(request, services.config.ANDANTE_DASHBOARD_URL);
      await authenticate(services, request.headers.authorization);
    },
    async handler({ method, headers, body: parsedBody = {} }, reply) {
      if (method !== 'POST') return reply.code(405).header('allow', 'POST').send();
      assertStorable(parsedBody);
      const hungUp = new AbortController();
      reply.raw.once('close', () => hungUp.abort());
      const request = new Request('http://localhost/mcp', {
        method,
        headers: headers as Record<string, string>,
        signal: hungUp.signal,
      });
      return (await isLegacyRequest(request, parsedBody))
        ? respondToOlderClient(serverFor(localClient(app, request)), request, parsedBody)
        : current.fetch(request, { parsedBody });
    },
  });
}
