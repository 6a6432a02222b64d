import type { Dispatcher } from 'undici';
import type { LinkedInProvider } from '../linkedin/provider.js';
import type { Logger } from '../platform/logger.js';
import type { Store } from '../store/store.js';

export interface Dependencies {
  store: Store;
  logger: Logger;
  linkedin: LinkedInProvider;
  origins: { linkedin: string; sandbox: string | undefined };
  /** Reaches only the addresses that webhooks may reach. */
  webhookDispatcher: Dispatcher;
}
