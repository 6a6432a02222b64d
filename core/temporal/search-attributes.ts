import type { Client } from '@temporalio/client';
import { SEARCH_ATTRIBUTES } from '../jobs/job.js';
import type { Logger } from '../logger.js';

const INDEXED_VALUE_TYPE_KEYWORD = 2;

/** Registers what is missing. Temporal Cloud does not let a client do so, hence a warning and not an error. */
export async function registerSearchAttributes(client: Client, logger: Logger): Promise<void> {
  const { namespace } = client.options;
  const { operatorService } = client.connection;
  const names = Object.values(SEARCH_ATTRIBUTES);
  const listed = await operatorService.listSearchAttributes({ namespace }).catch(() => undefined);
  const missing = names.filter((name) => !listed?.customAttributes[name]);
  if (missing.length === 0) return;
  const searchAttributes = Object.fromEntries(missing.map((name) => [name, INDEXED_VALUE_TYPE_KEYWORD]));
  try {
    await operatorService.addSearchAttributes({ namespace, searchAttributes });
  } catch (error) {
    if (!/already exists/i.test(String(error))) {
      logger.warn(
        { err: error },
        `No workflow can start until these Keyword search attributes exist: ${missing.join(', ')}`,
      );
    }
  }
}
