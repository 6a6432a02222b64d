import type { Client } from '@temporalio/client';
import type { Dispatcher } from 'undici';
import type { Labeller } from '../core/labels/labeller.js';
import type { Logger } from '../core/logger.js';
import type { Store } from '../core/store/store.js';
import type { FailureKind } from '../linkedin/errors.js';
import type { LinkedInProvider } from '../linkedin/provider.js';
import type { LearntIdsOf } from './jobs/learnt-ids.js';

export interface Metrics {
  linkedInFailed(kind: FailureKind): void;
  fellBack(operation: string, strategy: string): void;
  delivered(lagMs: number): void;
}

export interface Dependencies {
  metrics: Metrics;
  store: Store;
  temporal: Client;
  logger: Logger;
  linkedin: LinkedInProvider;
  learntIdsOf: LearntIdsOf;
  /** Where users reach the dashboard. */
  dashboardUrl: string;
  listsWaits(): boolean;
  labeller: Labeller;
  origins: { linkedin: string; sandbox: string | undefined };
  /** Reaches only the addresses that webhooks may reach. */
  webhookDispatcher: Dispatcher;
}
