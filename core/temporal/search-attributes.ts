import { setTimeout as delay } from 'node:timers/promises';
import type { Client } from '@temporalio/client';
import { SEARCH_ATTRIBUTES } from '../jobs/job.js';
import type { Logger } from '../logger.js';
import { SECOND } from '../time.js';

const INDEXED_VALUE_TYPE_KEYWORD = 2;
const INVALID_ARGUMENT = 3;
const RECHECK_MS = 5 * SECOND;
const NAMES: string[] = Object.values(SEARCH_ATTRIBUTES);
const IDS_OF_WORK = ['tenantId', 'accountId', 'campaignId'] as const;

/** Which of Andante's search attributes Temporal has. Work goes on without those that it lacks. */
export class SearchAttributes {
  #missing: string[] = [];

  constructor(
    private readonly client: Client,
    private readonly logger: Logger,
  ) {}

  has(attribute: keyof typeof SEARCH_ATTRIBUTES): boolean {
    return !this.#missing.includes(SEARCH_ATTRIBUTES[attribute]);
  }

  get hasIds(): boolean {
    return IDS_OF_WORK.every((attribute) => this.has(attribute));
  }

  get hasWaits(): boolean {
    return this.has('waitingFor');
  }

  /** On Temporal Cloud an operator creates them by hand, often after the warning. */
  async watchWhileMissing(stop: AbortSignal): Promise<void> {
    while (this.#missing.length > 0) {
      await delay(RECHECK_MS, undefined, { signal: stop }).catch(() => {});
      if (stop.aborted) return;
      await this.register();
    }
  }

  /** Registers what is missing, where a client may. A new cluster has none, so this is repeated. */
  async register(): Promise<void> {
    const {
      connection,
      options: { namespace },
    } = this.client;
    const missing = await connection.withDeadline(Date.now() + 10 * SECOND, async () => {
      const listed = await connection.operatorService
        .listSearchAttributes({ namespace })
        .catch(() => undefined);
      const unlisted = NAMES.filter((name) => !listed?.customAttributes[name]);
      if (unlisted.length === 0) return [];
      const searchAttributes = Object.fromEntries(unlisted.map((name) => [name, INDEXED_VALUE_TYPE_KEYWORD]));
      return connection.operatorService.addSearchAttributes({ namespace, searchAttributes }).then(
        () => [],
        () => this.#unknownOf(unlisted),
      );
    });
    if (missing.length > 0 && String(missing) !== String(this.#missing))
      this.logger.warn(
        `Workflows cannot be listed by these Keyword search attributes until they exist: ${missing.join(', ')}`,
      );
    this.#missing = missing;
  }

  /** Temporal Cloud refuses the operator service, which says nothing. A query that names an attribute tells. */
  async #unknownOf(names: string[]): Promise<string[]> {
    const {
      connection,
      options: { namespace },
    } = this.client;
    const missing = await Promise.all(
      names.map((name) =>
        connection.workflowService
          .listWorkflowExecutions({ namespace, pageSize: 1, query: `${name} = "none"` })
          .then(
            () => [],
            ({ code }: { code?: number }) =>
              code === INVALID_ARGUMENT || this.#missing.includes(name) ? [name] : [],
          ),
      ),
    );
    return missing.flat();
  }
}
