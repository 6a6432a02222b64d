import './popup.css';
import { isStranger, ORIGIN, type PopupMessage, readState, type State, saveState } from './state.js';

const element = <T extends HTMLElement>(selector: string): T => document.querySelector(selector) as T;
const tell = (message: PopupMessage): void => void chrome.runtime.sendMessage(message);

function describe(state: State): [tone: string, text: string] {
  const { credential, server, isOnline, account, visitor, error } = state;
  if (!credential)
    return error ? ['bad', error] : ['', 'Pairing shares your LinkedIn session with your Andante server.'];
  if (!isOnline) return ['warn', `Not connected to ${server}. Trying again.`];
  if (isStranger(state))
    return [
      'bad',
      `This browser is signed in to LinkedIn as someone other than ${account?.name}. Nothing is synced or relayed until ${account?.name} signs in again.`,
    ];
  if (visitor?.memberId === null || account?.sessionValid === false)
    return [
      'warn',
      `Sign in at ${new URL(ORIGIN).host} in this browser. Your jobs will then continue automatically.`,
    ];
  if (error) return ['bad', error];
  if (!account) return ['warn', 'Checking the session…'];
  return [
    'good',
    `Connected as ${account.name}. ${account.transport === 'direct' ? 'The cookies are kept in sync.' : 'Requests are sent from this browser.'}`,
  ];
}

async function render(): Promise<void> {
  const state = await readState();
  const [tone, textContent] = describe(state);
  Object.assign(element('#state'), { textContent, className: tone && `notice ${tone}` });
  element('form').hidden = Boolean(state.credential);
  element('#disconnect').hidden = element('#ids').hidden = !state.credential;
  element<HTMLInputElement>('#ids input').checked = Boolean(state.reportsIds);
  element<HTMLInputElement>('#server').defaultValue = state.server ?? '';
}

element('form').onsubmit = (event): void => {
  event.preventDefault();
  const { origin, protocol, hostname } = new URL(element<HTMLInputElement>('#server').value);
  const isLocal = protocol === 'http:' && /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
  if (protocol === 'https:' || isLocal)
    tell({
      type: 'pair',
      server: origin,
      code: element<HTMLInputElement>('#code').value.replace(/[^a-z\d]/gi, '') || 'none',
    });
  else
    void saveState({
      error:
        'The URL must begin with https:// unless the server is on this machine. Otherwise, your cookies would be sent unencrypted.',
    });
};
element('#ids input').onchange = async ({ target }): Promise<void> => {
  const { checked } = target as HTMLInputElement;
  await saveState({ reportsIds: checked });
  await render();
};
element('#disconnect').onclick = (): void => tell({ type: 'disconnect' });
chrome.storage.onChanged.addListener(render);
void render();
