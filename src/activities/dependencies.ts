import type { Dispatcher } from 'undici';
import type { FailureKind } from '../linkedin/errors.js';
import type { LinkedInProvider } from '../linkedin/provider.js';
import type { Logger } from '../platform/logger.js';
import type { Store } from '../store/store.js';

export interface Metrics {
  linkedInFailed(kind: FailureKind): void;
  fellBack(operation: string, strategy: string): void;
  delivered(lagMs: number): void;
}

export interface Dependencies {
  metrics: Metrics;
  store: Store;
  logger: Logger;
  linkedin: LinkedInProvider;
  origins: { linkedin: string; sandbox: string | undefined };
  /** Reaches only the addresses that webhooks may reach. */
  webhookDispatcher: Dispatcher;
}
