import { type Connection, connect } from './connection.js';
import { watchIds } from './ids.js';
import { type PopupMessage, readState, saveState } from './state.js';

const LONGEST_PAUSE_MS = 20_000;
/** A sign-in sets its cookies one by one. */
const SETTLE_MS = 1000;

let connection: Connection | undefined;
let pauseMs = 0;
let settling: ReturnType<typeof setTimeout> | undefined;

async function stayConnected(): Promise<void> {
  const { server, credential } = await readState();
  if (connection || !server || !credential) return;
  connection = connect(server, credential, {
    onRefused: (error) => void forget(error),
    onClosed(wasOnline): void {
      connection = undefined;
      void saveState({ isOnline: false });
      pauseMs = wasOnline ? 1000 : Math.min(2 * pauseMs + 1000, LONGEST_PAUSE_MS);
      setTimeout(stayConnected, pauseMs);
    },
  });
  // Chrome ends a service worker that is idle, and its timers with it. An alarm starts it again.
  await chrome.alarms.create('reconnect', { periodInMinutes: 0.5 });
}

async function forget(error = ''): Promise<void> {
  const { server } = await readState();
  await chrome.storage.local.clear();
  connection?.close({ type: 'unpair' });
  connection = undefined;
  await Promise.all([saveState({ server, error }), chrome.alarms.clearAll()]);
}

async function obey(message: PopupMessage): Promise<void> {
  await forget();
  if (message.type === 'pair') await saveState({ server: message.server, credential: message.code });
  await stayConnected();
}

chrome.runtime.onMessage.addListener((message: PopupMessage) => void obey(message));
chrome.runtime.onStartup.addListener(stayConnected);
chrome.alarms.onAlarm.addListener(stayConnected);
chrome.cookies.onChanged.addListener(() => {
  clearTimeout(settling);
  settling = setTimeout(() => connection?.sync(), SETTLE_MS);
});
watchIds((sighting) => connection?.report(sighting));
void saveState({ isOnline: false }).then(stayConnected);
