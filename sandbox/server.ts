import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer, text } from 'node:stream/consumers';
import { z } from 'zod';
import { COMMANDS } from './control.js';
import type { Command } from './http/command.js';
import { serveFeed } from './http/feed.js';
import { serveLogin } from './http/login.js';
import { BadRequest } from './http/restli.js';
import type { Reply } from './http/route.js';
import { serveVoyager } from './http/voyager.js';
import { State, type StateOptions } from './state.js';
import { SMALLEST_WORLD } from './world/world.js';

export interface Sandbox {
  url: string;
  stop(): Promise<void>;
}

function serveControl(state: State, name: string, body: string): Reply {
  const command = new Map<string, Command>(Object.entries(COMMANDS)).get(name);
  if (!command)
    return {
      status: 404,
      body: { error: `Use POST /_sandbox/ with one of: ${Object.keys(COMMANDS).join(', ')}` },
    };
  try {
    return { status: 200, body: command.run(state, command.input.parse(JSON.parse(body || '{}'))) };
  } catch (error) {
    if (error instanceof z.ZodError) return { status: 400, body: { error: z.prettifyError(error) } };
    if (error instanceof BadRequest || error instanceof SyntaxError)
      return { status: 400, body: { error: error.message } };
    throw error;
  }
}

/** Of a file, only what tells it from another is kept. */
async function describeUpload(request: IncomingMessage): Promise<string> {
  const bytes = await buffer(request);
  return JSON.stringify({
    size: bytes.length,
    sha256: createHash('sha256').update(bytes).digest('hex'),
    mediaType: request.headers['content-type'],
    family: request.headers['media-type-family'],
  });
}

async function serve(state: State, request: IncomingMessage): Promise<Reply | undefined> {
  const { url = '' } = request;
  const body = await (url.startsWith('/dms-uploads/') ? describeUpload(request) : text(request));
  state.catchUp();
  if (/^\/login\b/.test(url)) return serveLogin(state, url);
  if (/^\/feed\b/.test(url)) return serveFeed(state, request);
  return /^\/(voyager\/api|sales-api|flagship-web|dms-uploads)\//.test(url)
    ? serveVoyager(state, request, body)
    : serveControl(state, url.replace('/_sandbox/', ''), body);
}

function send(response: ServerResponse, reply: Reply | undefined): void {
  if (!reply) return void response.destroy();
  const body = typeof reply.body === 'string' ? reply.body : JSON.stringify(reply.body);
  response.writeHead(reply.status, { 'content-type': 'application/json', ...reply.headers }).end(body);
}

/** Starts a simulated LinkedIn: a real HTTP server that speaks its wire format, traps included. */
export async function startSandbox(
  options: Partial<StateOptions> & { host?: string; port?: number } = {},
): Promise<Sandbox> {
  const { host = '127.0.0.1', port = 0, seed = 1, people = 5000, now = Date.now, stateDir } = options;
  const state = new State({ seed, people: Math.max(people, SMALLEST_WORLD), now, stateDir });
  const server = createServer({ keepAliveTimeout: 60_000 }, (request, response) => {
    // The sandbox may share its process with real accounts' work, so no error may escape.
    serve(state, request)
      .then((reply) => send(response, reply))
      .catch((error: unknown) => send(response, { status: 500, body: String(error) }))
      .catch(() => response.destroy());
  });
  await once(server.listen(port, host), 'listening');
  return {
    url: `http://${host}:${(server.address() as AddressInfo).port}`,
    async stop(): Promise<void> {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
