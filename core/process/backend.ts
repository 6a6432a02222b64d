import { Client, Connection } from '@temporalio/client';
import type { Config } from '../config.js';
import { AndanteError } from '../errors.js';
import { Labeller } from '../labels/labeller.js';
import type { Logger } from '../logger.js';
import { holdAllWrites, holdRestoredTenants } from '../recovery/held-writes.js';
import { syncSchedule } from '../schedules/temporal-schedule.js';
import { createCipher } from '../store/cipher.js';
import { type DatabaseOptions, databaseOn, openPool } from '../store/database.js';
import { assertMigrated } from '../store/migrate.js';
import { createStore, type Store } from '../store/store.js';
import { connectionSettings } from '../temporal/connection.js';
import { createDispatcher, type Dispatcher } from '../temporal/dispatcher.js';
import { SearchAttributes } from '../temporal/search-attributes.js';
import { taskQueueOf } from '../temporal/task-queue.js';
import { type Clock, systemClock } from '../time.js';
import { HOOKS } from './hooks.js';

export interface ProcessOptions {
  config: Config;
  logger: Logger;
  clock?: Clock;
}

/** Postgres and Temporal, joined by the outbox. The API and the worker each open one. */
export interface Backend {
  store: Store;
  temporal: Client;
  dispatcher: Dispatcher;
  searchAttributes: SearchAttributes;
  labeller: Labeller;
  close(): Promise<void>;
}

export async function openBackend(
  { config, logger, clock = systemClock }: ProcessOptions,
  database?: DatabaseOptions,
): Promise<Backend> {
  const pool = openPool(config.DATABASE_URL, {
    ...database,
    onLostConnection: (error) => logger.warn({ err: error }, 'Postgres dropped a connection'),
  });
  const db = databaseOn(pool);
  let connection: Connection;
  try {
    await assertMigrated(db);
    connection = await Connection.connect(connectionSettings(config)).catch((error: Error) => {
      throw new AndanteError(
        'unavailable',
        `Temporal at ${config.TEMPORAL_ADDRESS} cannot be reached: ${error.message}`,
        'Check that it is running, and that TEMPORAL_ADDRESS is correct.',
      );
    });
  } catch (error) {
    await db.destroy();
    throw error;
  }
  const temporal = new Client({ connection, namespace: config.TEMPORAL_NAMESPACE });
  const searchAttributes = new SearchAttributes(temporal, logger);
  await searchAttributes.register();
  const labeller = new Labeller(config.ANDANTE_TEMPORAL_LABELS, searchAttributes);
  const dispatcher = createDispatcher({
    db,
    client: temporal,
    searchAttributes,
    labeller,
    taskQueue: taskQueueOf(config),
    syncSchedule: (temporalId) => syncSchedule(backend, config, temporalId),
    logger,
  });
  const store = createStore({
    db,
    pool,
    lockWaitMs: database?.lockWaitMs,
    clock,
    cipher: createCipher(config.ANDANTE_ENCRYPTION_KEY),
    hooks: HOOKS,
    dispatch: dispatcher.dispatch,
  });
  const backend: Backend = {
    store,
    temporal,
    dispatcher,
    searchAttributes,
    labeller,
    async close(): Promise<void> {
      await dispatcher.stop();
      await Promise.all([connection.close(), db.destroy()]);
    },
  };
  await holdRestoredTenants(store, logger);
  if (config.ANDANTE_HOLD_WRITES) await holdAllWrites(store);
  return backend;
}
