import { randomUUID } from 'node:crypto';
import Fastify, {
  type FastifyBaseLogger,
  type FastifyError,
  type FastifyInstance,
  LogController,
} from 'fastify';
import { AndanteError, forPrograms } from '../core/errors.js';
import { type Backend, openBackend, type ProcessOptions } from '../core/process/backend.js';
import type { DatabaseOptions } from '../core/store/database.js';
import { whenDatabaseIsNewer } from '../core/store/schema-watch.js';
import { taskQueueOf } from '../core/temporal/task-queue.js';
import { SECOND } from '../core/time.js';
import { registerDiscovery } from './agents/discovery.js';
import { registerMcp } from './agents/mcp.js';
import { registerDashboard } from './dashboard.js';
import { diskIsFull, isCausedByFullDisk } from './full-disk.js';
import { registerHealthRoutes } from './health.js';
import { assertTemporalAnswers } from './http/availability.js';
import { sendError } from './http/errors.js';
import { BODY_LIMIT_BYTES, leaveBodiesUnread, parseBodiesAsJson } from './http/input.js';
import { oneAtATime } from './http/one-at-a-time.js';
import { createRateLimit } from './http/rate-limit.js';
import { registerRoute } from './http/register.js';
import { remembered } from './http/remembered.js';
import { registerMetrics } from './metrics.js';
import { registerOpenApi } from './openapi/document.js';
import { registerDocsPage } from './openapi/page.js';
import { registerRelay } from './relay/sockets.js';
import { ROUTES } from './routes.js';

export interface ApiOptions extends ProcessOptions {
  /** Set if a worker runs in this same process. */
  workerMetricsAddress?: string;
  /** The folder of the embedded servers, if this is the local stack. */
  dataDir?: string;
  database?: Pick<DatabaseOptions, 'connections' | 'lockWaitMs'>;
}

export interface RunningApi {
  url: string;
  stop(): Promise<void>;
  /** Resolves with the cause if the API must be stopped. */
  died: Promise<unknown>;
}

async function buildApp(
  { config, logger, workerMetricsAddress, dataDir }: ApiOptions,
  backend: Backend,
): Promise<FastifyInstance> {
  const app = Fastify({
    loggerInstance: logger as FastifyBaseLogger,
    // A request's own URL can hold a person's name.
    logController: new LogController({ disableRequestLogging: true }),
    genReqId: () => randomUUID(),
    bodyLimit: BODY_LIMIT_BYTES,
    routerOptions: { maxParamLength: 2000, ignoreTrailingSlash: true },
    // HEAD would run a GET's handler, and some of those spend budget.
    exposeHeadRoutes: false,
    frameworkErrors: sendError,
  });
  // Each route validates its own input and output; Fastify holds the schemas only for the documentation.
  app.setValidatorCompiler(() => () => true);
  app.setSerializerCompiler(() => (data) => JSON.stringify(data));
  app.setErrorHandler<FastifyError>((error, request, reply) => {
    if (!isCausedByFullDisk(error, dataDir)) return sendError(error, request, reply);
    request.log.error({ err: error }, 'A request failed because the disk is full');
    return sendError(diskIsFull(), request, reply);
  });
  app.setNotFoundHandler(async () => {
    throw new AndanteError(
      'not_found',
      'There is no such route.',
      forPrograms(
        'Check the method and the path. The API reference at /docs lists every route.',
        'Reload the page, since Andante may have been updated.',
      ),
    );
  });
  app.addHook('onResponse', async (request, reply) => {
    request.log.debug(
      { method: request.method, route: request.routeOptions.url, status: reply.statusCode },
      'Responded',
    );
  });
  parseBodiesAsJson(app);
  await registerOpenApi(app);
  const services = {
    config,
    store: backend.store,
    assertTemporalIsUp: remembered(SECOND, () => assertTemporalAnswers(backend.temporal, 3 * SECOND)),
    inTurn: oneAtATime(),
    countRequest: createRateLimit(backend.store, config.ANDANTE_REQUESTS_PER_MINUTE),
  };
  await registerRelay(app, services);
  registerHealthRoutes(app, backend, taskQueueOf(config), dataDir);
  registerMetrics(app, backend.store, workerMetricsAddress);
  registerDiscovery(app);
  registerMcp(app, services);
  registerDashboard(app);
  registerDocsPage(app);
  for (const [tag, routes] of Object.entries(ROUTES)) {
    for (const route of routes) {
      app.register(async (scope) => {
        if (route.takesFile) leaveBodiesUnread(scope);
        registerRoute(scope, services, route, tag);
      });
    }
  }
  return app;
}

export async function startApi(options: ApiOptions): Promise<RunningApi> {
  const backend = await openBackend(options, options.database);
  const app = await buildApp(options, backend);
  const stopWatching = new AbortController();
  const stop = async (): Promise<void> => {
    stopWatching.abort();
    await app.close();
    await backend.close();
  };
  backend.searchAttributes
    .watchWhileMissing(stopWatching.signal)
    .catch((error: unknown) =>
      options.logger.warn({ err: error }, 'The check of the search attributes failed'),
    );
  try {
    return {
      url: await app.listen({ host: options.config.ANDANTE_HOST, port: options.config.ANDANTE_PORT }),
      stop,
      died: whenDatabaseIsNewer(backend.store.db, stopWatching.signal),
    };
  } catch (error) {
    await stop();
    throw error;
  }
}
