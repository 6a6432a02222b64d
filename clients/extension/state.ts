import type { PairedAccount } from '../../core/relay/protocol.js';

/** The state that outlives the service worker and that the popup shows. It holds no cookies. */
export interface State {
  server?: string;
  /** The code, until the server has traded it for a token. */
  credential?: string;
  account?: PairedAccount | null;
  isOnline?: boolean;
  /** Who is signed in to LinkedIn here, by a hash of their cookie. */
  visitor?: { signIn: string; memberId: string | null };
  /** The cookies that were last sent, as hashes. */
  sent?: { signIn: string; all: string; at: number };
  /** Whether the owner has allowed reporting query ids. */
  reportsIds?: boolean;
  error?: string;
}

/** The one site that this copy of the extension works on. */
export const ORIGIN = new URL(String(chrome.runtime.getManifest().homepage_url)).origin;

export const readState = (): Promise<State> => chrome.storage.local.get<State>();

export const saveState = (change: State): Promise<void> => chrome.storage.local.set(change);

export function isStranger({ account, visitor }: State): boolean {
  return Boolean(account && visitor?.memberId && visitor.memberId !== account.memberId);
}

export type PopupMessage = { type: 'pair'; server: string; code: string } | { type: 'disconnect' };
