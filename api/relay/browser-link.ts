import { randomUUID } from 'node:crypto';
import type { WebSocket } from '@fastify/websocket';
import type { FastifyBaseLogger } from 'fastify';
import { deleteBrowser, dropRelaySocket, findBrowser, setRelaySocket } from '../../core/accounts/pairing.js';
import { lockAccountOf, touchBrowser } from '../../core/accounts/store/browsers.js';
import { answerRequest } from '../../core/accounts/store/relayed-requests.js';
import { AndanteError } from '../../core/errors.js';
import { loadIds } from '../../core/operations/ids.js';
import { learnIds } from '../../core/operations/learn.js';
import type { Sighting } from '../../core/operations/sightings.js';
import { type BrowserMessage, browserMessageSchema, type ServerMessage } from '../../core/relay/protocol.js';
import { MINUTE } from '../../core/time.js';
import type { Services } from '../http/route.js';
import { type Admitted, NOT_PAIRED } from './admission.js';
import { syncCookies } from './cookie-sync.js';

/** The extension pings every 20 seconds. */
const SILENCE_MS = MINUTE;

/** One extension's socket. Its token can renew and relay for one account, and do nothing else. */
export class BrowserLink {
  readonly id = randomUUID();
  pingedAt = 0;
  readonly #inFlight = new Set<string>();
  readonly #silence: NodeJS.Timeout;
  /** Pings and the end take turns, so that a late ping cannot mark a closed socket as online. */
  #presence: Promise<void> = Promise.resolve();
  #hasEnded = false;
  #isSyncing = false;

  constructor(
    private readonly services: Services,
    private readonly socket: WebSocket,
    private readonly admitted: Admitted,
    private readonly log: FastifyBaseLogger,
  ) {
    this.#silence = setTimeout(() => socket.terminate(), SILENCE_MS).unref();
    socket.on('message', (bytes) =>
      this.#receive(String(bytes)).catch((error: unknown) => this.#fail(error)),
    );
  }

  pass(request: Omit<Extract<ServerMessage, { type: 'request' }>, 'type'>): void {
    this.#inFlight.add(request.id);
    this.#send({ type: 'request', ...request });
  }

  end(): Promise<void> {
    if (this.#hasEnded) return this.#presence;
    this.#hasEnded = true;
    clearTimeout(this.#silence);
    this.socket.terminate();
    const { store } = this.services;
    return this.#inTurn(async () => {
      await store.transact((tx) => dropRelaySocket(tx, this.admitted.browser, this.id));
      for (const id of this.#inFlight)
        await answerRequest(store, { id, socketId: this.id }, { outcome: 'lost' });
    });
  }

  async #receive(text: string): Promise<void> {
    const { store, countRequest } = this.services;
    await countRequest(this.admitted.browser.id);
    this.#silence.refresh();
    const message = browserMessageSchema.parse(JSON.parse(text));
    switch (message.type) {
      case 'ping':
        this.pingedAt = message.at;
        return this.#inTurn(() => this.#checkIn(message.relays));
      case 'answer':
        this.#inFlight.delete(message.id);
        return answerRequest(store, { id: message.id, socketId: this.id }, message.answer);
      case 'cookies':
        return this.#sync(message);
      case 'id':
        return this.#inTurn(() => this.#learn(message));
      case 'unpair':
        if (await findBrowser(store.db, this.admitted.token, store.clock.now()))
          await store.transact((tx) => deleteBrowser(tx, this.admitted.browser));
        return this.#refuse();
    }
  }

  async #checkIn(relays: boolean): Promise<void> {
    if (this.#hasEnded) return;
    const found = await this.services.store.transact(async (tx) => {
      const account = await lockAccountOf(tx, this.admitted.browser);
      if (!(await touchBrowser(tx, this.admitted.token))) return undefined;
      if (account) await setRelaySocket(tx, account, relays ? this.id : null);
      return { account };
    });
    if (!found) return this.#refuse();
    const { account } = found;
    this.#send({
      type: 'account',
      account: account
        ? {
            memberId: account.memberId,
            name: account.name,
            transport: account.transport,
            sessionValid: account.state === 'active',
          }
        : null,
    });
  }

  async #sync(message: Extract<BrowserMessage, { type: 'cookies' }>): Promise<void> {
    if (this.#isSyncing) throw new Error('The last cookies are still being checked.');
    this.#isSyncing = true;
    const { store } = this.services;
    const browser = await findBrowser(store.db, this.admitted.token, store.clock.now());
    if (!browser) return this.#refuse();
    const error = await syncCookies(store, browser, this.id, message).catch((thrown: unknown) => {
      if (thrown instanceof AndanteError) return thrown.message;
      throw thrown;
    });
    this.#isSyncing = false;
    this.#send({ type: 'synced', error });
  }

  async #learn({ name, id }: Sighting): Promise<void> {
    const { store, config } = this.services;
    const browser = await findBrowser(store.db, this.admitted.token, store.clock.now());
    if (!browser) return this.#refuse();
    const known = loadIds(config.ANDANTE_LINKEDIN_IDS);
    await store.transact((tx) =>
      learnIds(tx, browser.tenantId, { sightings: [{ name, id }], source: 'extension', known }),
    );
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    this.#presence = this.#presence.then(work).catch((error: unknown) => this.#fail(error));
    return this.#presence;
  }

  #send(message: ServerMessage): void {
    this.socket.send(JSON.stringify(message));
  }

  #refuse(): void {
    this.#send({ type: 'refused', error: NOT_PAIRED });
    this.socket.close();
  }

  /** The extension connects again. A parser's message may quote cookies, so only the error's kind is logged. */
  #fail(error: unknown): void {
    this.log.warn(
      { cause: error instanceof Error ? error.name : 'unknown' },
      "A browser's socket was closed",
    );
    this.socket.terminate();
  }
}
