import { Server } from '@modelcontextprotocol/sdk/server/index.js';
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js';
import {
  CallToolRequestSchema,
  ErrorCode,
  ListToolsRequestSchema,
  McpError,
} from '@modelcontextprotocol/sdk/types.js';
import type { FastifyInstance, InjectOptions } from 'fastify';
import { VERSION } from '../../core/package.js';
import { Andante } from '../contract/client.js';
import { authenticate } from '../http/auth.js';
import { assertStorable } from '../http/input.js';
import type { Services } from '../http/route.js';
import { GUIDE } from './guide.js';
import { callTool, listingOf } from './tool-call.js';
import { TOOLS } from './tools.js';

/** Reaches the routes of this same process, with no socket. */
function localClient(app: FastifyInstance, key: string): Andante {
  const send: typeof fetch = async (url, { method, headers, body } = {}) => {
    const reply = await app.inject({
      url: String(url),
      method,
      headers: { ...headers, 'content-type': 'application/json' },
      payload: body,
    } as InjectOptions);
    return new Response(reply.body, { status: reply.statusCode });
  };
  return new Andante({ url: '', key, fetch: send });
}

function serverFor(api: Andante): Server {
  const server = new Server(
    { name: 'andante', version: VERSION },
    { capabilities: { tools: {} }, instructions: GUIDE.join('\n') },
  );
  server.setRequestHandler(ListToolsRequestSchema, async () => ({ tools: TOOLS.map(listingOf) }));
  server.setRequestHandler(CallToolRequestSchema, ({ params }) => {
    const tool = TOOLS.find(({ name }) => name === params.name);
    if (!tool) throw new McpError(ErrorCode.InvalidParams, 'There is no such tool.');
    return callTool(api, tool, params.arguments ?? {});
  });
  return server;
}

/** Stateless, so any API process can answer any request. */
export function registerMcp(app: FastifyInstance, services: Services): void {
  app.route({
    method: ['GET', 'POST', 'DELETE'],
    url: '/mcp',
    schema: { hide: true },
    onRequest: async (request) => void (await authenticate(services, request.headers.authorization)),
    async handler(request, reply) {
      if (request.method !== 'POST') return reply.code(405).header('allow', 'POST').send();
      assertStorable(request.body);
      const server = serverFor(localClient(app, request.headers.authorization?.replace(/^\S+ +/, '') ?? ''));
      const transport = new StreamableHTTPServerTransport({
        sessionIdGenerator: undefined,
        enableJsonResponse: true,
      });
      reply.hijack().raw.once('close', () => void server.close());
      await server.connect(transport);
      await transport.handleRequest(request.raw, reply.raw, request.body ?? {});
    },
  });
}
