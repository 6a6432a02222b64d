import { setTimeout as delay } from 'node:timers/promises';
import websocket from '@fastify/websocket';
import type { FastifyInstance } from 'fastify';
import { takeRequests } from '../../core/accounts/store/relayed-requests.js';
import { Secret } from '../../core/secret.js';
import { SECOND } from '../../core/time.js';
import type { Services } from '../http/route.js';
import { admit } from './admission.js';
import { BrowserLink } from './browser-link.js';

const LARGEST_MESSAGE_BYTES = 25 * 1024 * 1024;
const LOOK_EVERY_MS = 100;
const REQUEST_GOES_STALE_MS = 10 * SECOND;

/** Holds the extensions' sockets, and passes them what any worker has left for them in Postgres. */
export async function registerRelay(app: FastifyInstance, services: Services): Promise<void> {
  const { store } = services;
  const links = new Map<string, BrowserLink>();
  const stop = new AbortController();

  async function passOnRequests(): Promise<void> {
    // Read first: if this process freezes after taking a request, the browser must see that it is old.
    const pingedAt = new Map([...links].map(([id, link]) => [id, link.pingedAt]));
    for (const { socketId, ...taken } of await takeRequests(
      store,
      [...links.keys()],
      new Date(store.clock.now() - REQUEST_GOES_STALE_MS),
    ))
      links.get(socketId)?.pass({ ...taken, pingedAt: pingedAt.get(socketId) ?? 0 });
  }
  const passing = (async (): Promise<void> => {
    while (await delay(LOOK_EVERY_MS, true, { signal: stop.signal, ref: false }).catch(() => false))
      if (links.size > 0)
        await passOnRequests().catch((error: unknown) =>
          app.log.debug({ err: error }, 'The relay could not read Postgres'),
        );
  })();
  app.addHook('preClose', async () => {
    stop.abort();
    await Promise.all([passing, ...[...links.values()].map((link) => link.end())]);
  });

  await app.register(websocket, { options: { maxPayload: LARGEST_MESSAGE_BYTES } });
  app.get<{ Querystring: { origin?: string } }>(
    '/api/relay',
    { websocket: true, schema: { hide: true } },
    async (socket, request) => {
      // Nothing of a stranger's is read.
      socket.pause();
      // A browser can set no other header on a socket, and a URL would reach logs.
      const credential = new Secret(request.headers['sec-websocket-protocol']?.split(/, */)[1] ?? '');
      const admitted = await admit(services, credential, request.query.origin);
      const link = 'error' in admitted ? undefined : new BrowserLink(services, socket, admitted, request.log);
      if ('error' in admitted || admitted.token !== credential)
        socket.send(
          JSON.stringify(
            'error' in admitted
              ? { type: 'refused', ...admitted }
              : { type: 'paired', token: admitted.token.reveal() },
          ),
        );
      if (!link || socket.readyState !== socket.OPEN)
        return void setTimeout(() => socket.terminate(), SECOND).unref();
      links.set(link.id, link);
      socket.once('close', () => void link.end().finally(() => links.delete(link.id)));
      socket.resume();
    },
  );
}
