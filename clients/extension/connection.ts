import type { Sighting } from '../../core/operations/sightings.js';
import type { BrowserMessage, ServerMessage } from '../../core/relay/protocol.js';
import { cookiesToSend } from './cookie-sync.js';
import { relay } from './relay.js';
import { isStranger, ORIGIN, readState, saveState } from './state.js';

/** Traffic this often also keeps the service worker awake. */
const PING_EVERY_MS = 20_000;
const SILENCE_MS = 50_000;

export interface Connection {
  /** Sends the cookies if they are due. */
  sync(): Promise<void>;
  /** Sends each id once. */
  report(sighting: Sighting): void;
  close(farewell?: BrowserMessage): void;
}

export interface Listener {
  onRefused(error: string): void;
  onClosed(wasOnline: boolean): void;
}

/** One socket to the server, for as long as it lasts. */
export function connect(server: string, credential: string, listener: Listener): Connection {
  const socket = new WebSocket(
    `${server.replace(/^http/, 'ws')}/api/relay?origin=${encodeURIComponent(ORIGIN)}`,
    ['andante', credential],
  );
  let [heardAt, isOnline, isSyncing] = [Date.now(), false, false];
  const send = (message: BrowserMessage): void =>
    void (socket.readyState === socket.OPEN && socket.send(JSON.stringify(message)));
  const ping = async (): Promise<void> =>
    send({ type: 'ping', at: Date.now(), relays: !isStranger(await readState()) });

  async function sync(): Promise<void> {
    if (!isOnline || isSyncing) return;
    isSyncing = true;
    const wasStranger = isStranger(await readState());
    const cookies = await cookiesToSend();
    isSyncing = cookies !== undefined;
    if (wasStranger !== isStranger(await readState())) await ping();
    if (cookies) send(cookies);
  }

  const reported = new Set<string>();
  function report({ name, id }: Sighting): void {
    if (!isOnline || reported.has(name + id)) return;
    reported.add(name + id);
    send({ type: 'id', name, id });
  }

  async function receive(message: ServerMessage): Promise<void> {
    switch (message.type) {
      case 'paired':
        return saveState({ credential: message.token });
      case 'refused':
        return listener.onRefused(message.error);
      case 'account':
        isOnline = true;
        await saveState({ account: message.account, isOnline });
        return sync();
      case 'synced':
        isSyncing = false;
        await saveState({ error: message.error ?? '' });
        return ping();
      case 'request':
        return send({ type: 'answer', id: message.id, answer: await relay(message) });
    }
  }

  function close(farewell?: BrowserMessage): void {
    if (farewell) send(farewell);
    clearInterval(pinging);
    socket.onclose = socket.onmessage = null;
    socket.close();
  }

  function lose(): void {
    close();
    // Cookies that were on their way may not have arrived.
    if (isSyncing) void chrome.storage.local.remove('sent');
    listener.onClosed(isOnline);
  }

  const pinging = setInterval(() => (Date.now() - heardAt > SILENCE_MS ? lose() : ping()), PING_EVERY_MS);
  socket.onopen = ping;
  socket.onclose = lose;
  socket.onmessage = ({ data }): Promise<void> => {
    heardAt = Date.now();
    return receive(JSON.parse(data));
  };
  return { sync, report, close };
}
