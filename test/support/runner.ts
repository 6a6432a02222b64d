import { onTestFinished } from 'vitest';
import { createActivities } from '../../activities/index.js';
import { cacheLearntIds } from '../../activities/jobs/learnt-ids.js';
import { loadConfig } from '../../core/config.js';
import { guardedConnector } from '../../core/guarded-connector.js';
import { Labeller } from '../../core/labels/labeller.js';
import { createLogger } from '../../core/logger.js';
import { loadIds } from '../../core/operations/ids.js';
import { createVoyager } from '../../linkedin/voyager.js';

/** The activities of a system that has no worker, so that a test can call them one by one as a workflow would. */
export function runnerOf(system) {
  const config = loadConfig(system.settings);
  const linkedin = createVoyager({
    connectGuarded: guardedConnector(config.ANDANTE_ALLOW_NETWORKS),
    ids: loadIds(config.ANDANTE_LINKEDIN_IDS),
    retryDelaysMs: [],
  });
  onTestFinished(() => linkedin.close());
  const dependencies = {
    store: system.store,
    temporal: system.temporal,
    logger: createLogger({ level: 'info', destination: { write: (line) => system.logs.push(line) } }),
    metrics: { linkedInFailed() {} },
    linkedin,
    learntIdsOf: cacheLearntIds(system.store.db),
    dashboardUrl: system.url,
    listsWaits: () => false,
    labeller: new Labeller(true, { has: () => false }),
    origins: { linkedin: config.ANDANTE_LINKEDIN_URL, sandbox: config.ANDANTE_SANDBOX_URL },
  };
  return { dependencies, activities: createActivities(dependencies) };
}
