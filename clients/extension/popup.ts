import './popup.css';
import { isStranger, ORIGIN, type PopupMessage, readState, type State, saveState } from './state.js';

const element = <T extends HTMLElement>(selector: string): T => document.querySelector(selector) as T;
const tell = (message: PopupMessage): void => void chrome.runtime.sendMessage(message);

function describe(state: State): [tone: string, text: string] {
  const { credential, server, isOnline, account, visitor, error } = state;
  if (!credential)
    return error ? ['bad', error] : ['', 'Pairing gives your Andante server your LinkedIn session.'];
  if (!isOnline) return ['warn', `Not connected to ${server}. Trying again.`];
  if (isStranger(state))
    return [
      'bad',
      `Another member is signed in here, not ${account?.name}. Nothing is synced or relayed until they are back.`,
    ];
  if (visitor?.memberId === null || account?.sessionValid === false)
    return ['warn', `Sign in at ${new URL(ORIGIN).host} in this browser, and the work goes on by itself.`];
  if (error) return ['bad', error];
  if (!account) return ['warn', 'Checking the session…'];
  return [
    'good',
    `Connected as ${account.name}. ${account.transport === 'direct' ? 'The cookies are kept in sync.' : 'Requests leave from this browser.'}`,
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
        'The address must begin with https://, unless it is on this machine. Your cookies would travel unencrypted.',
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
