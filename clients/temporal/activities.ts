import { MINUTE } from '../../core/time.js';
import { Andante, ApiError, type ClientOptions, type Reply } from '../typed/index.js';
import { Attempt, cancelUnlessEnded } from './attempt.js';
import type {
  CrawlInput,
  CrawlResult,
  DossierInput,
  DossierListInput,
  DossierResult,
  MessageInput,
  MessageResult,
  OutreachInput,
  OutreachResult,
  RunOptions,
  StartedJob,
  StartOptions,
  WaitOptions,
} from './types.js';

/** A `run…` activity starts a job once and waits for its end. A `start…` activity only starts it. */
export interface AndanteActivities {
  runCrawl(input: CrawlInput, options?: RunOptions): Promise<CrawlResult>;
  runOutreach(input: OutreachInput, options?: RunOptions): Promise<OutreachResult>;
  runDossier(input: DossierInput, options?: RunOptions): Promise<DossierResult>;
  runMessage(input: MessageInput, options?: RunOptions): Promise<MessageResult>;
  startCrawl(input: CrawlInput, options?: StartOptions): Promise<StartedJob>;
  startOutreach(input: OutreachInput, options?: StartOptions): Promise<StartedJob>;
  startDossier(input: DossierInput, options?: StartOptions): Promise<StartedJob>;
  startMessage(input: MessageInput, options?: StartOptions): Promise<StartedJob>;
  /** Waits for any job or campaign, and returns its `result` as the API gives it. */
  waitForJob(job: StartedJob, options?: WaitOptions): Promise<unknown>;
  /** Does nothing if the job has ended. */
  cancelJob(job: StartedJob): Promise<void>;
  /** Makes a lead list of a dossier's people. */
  listFromDossier(input: DossierListInput, options?: StartOptions): Promise<{ listId: string; size: number }>;
}

/** The API responds to a send within 20 seconds, and to everything else sooner. */
const REQUEST_TIMEOUT_MS = MINUTE;

/** Each of these makes the request that starts a job, and returns the job's id. */
type Request<Input> = (api: Andante, input: Input, headers: StartOptions) => Promise<string>;

const requestCrawl: Request<CrawlInput> = async (api, input, headers) =>
  (await api.call('POST /campaigns', { ...headers, body: { ...input, type: 'crawl' } })).campaign.id;

const requestOutreach: Request<OutreachInput> = async (api, input, headers) => {
  const { campaign } = await ('draftId' in input
    ? api.call('POST /campaigns/:id/start', { ...headers, params: { id: input.draftId }, body: {} })
    : api.call('POST /campaigns', { ...headers, body: { ...input, type: 'outreach' } }));
  return campaign.id;
};

const requestDossier: Request<DossierInput> = async (api, body, headers) =>
  (await api.call('POST /dossiers', { ...headers, body })).jobId;

const requestMessage: Request<MessageInput> = async (api, body, headers) => {
  try {
    return (await api.call('POST /send', { ...headers, body })).action.jobId;
  } catch (error) {
    // A send that fails quickly is an error with its action. Its job reports that failure, as it would a later one.
    const failed = error instanceof ApiError && (error.data as Partial<Reply<'POST /send'>> | null)?.action;
    if (!failed) throw error;
    return failed.jobId;
  }
};

/** Makes the activities for your own worker. The API key stays in this process, and is in no input, result or failure. */
export function createActivities(client: ClientOptions): AndanteActivities {
  if (!client?.url || !client.key)
    throw new TypeError("createActivities needs the `url` of Andante's API and an API `key`.");
  const send = client.fetch ?? fetch;
  const api = new Andante({
    ...client,
    fetch: (url, request) => send(url, { ...request, signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS) }),
  });

  function starting<Input>(
    request: Request<Input>,
  ): (input: Input, options?: StartOptions) => Promise<StartedJob> {
    return (input, options) =>
      Attempt.run(api, async (attempt) => ({
        jobId: await attempt.start(() => request(api, input, attempt.once(options))),
      }));
  }

  function running<Input, Result>(
    request: Request<Input>,
    present: (jobId: string, result: unknown) => Result | Promise<Result>,
  ): (input: Input, options?: RunOptions) => Promise<Result> {
    return (input, options) =>
      Attempt.run(api, async (attempt) => {
        const jobId = await attempt.start(() => request(api, input, attempt.once(options)));
        return present(jobId, await attempt.resultOf(jobId, options));
      });
  }

  return {
    runCrawl: running(requestCrawl, (jobId, result) => ({ ...(result as CrawlResult), jobId })),
    runOutreach: running(requestOutreach, (jobId, leads) => ({
      jobId,
      leads: leads as OutreachResult['leads'],
    })),
    runDossier: running(requestDossier, (jobId, result) => ({ ...(result as DossierResult), jobId })),
    runMessage: running(requestMessage, async (jobId, result) => {
      const { actionId } = result as { actionId: string };
      const { action } = await api.call('GET /actions/:id', { params: { id: actionId } });
      return {
        jobId,
        status: action.status as MessageResult['status'],
        conversationId: action.conversationId,
      };
    }),
    startCrawl: starting(requestCrawl),
    startOutreach: starting(requestOutreach),
    startDossier: starting(requestDossier),
    startMessage: starting(requestMessage),
    waitForJob: ({ jobId }, options) => Attempt.run(api, (attempt) => attempt.resultOf(jobId, options)),
    cancelJob: ({ jobId }) => Attempt.run(api, () => cancelUnlessEnded(api, jobId)),
    listFromDossier: ({ dossierId: id, ...body }, options) =>
      Attempt.run(api, async (attempt) => {
        const { list } = await api.call('POST /dossiers/:id/list', {
          ...attempt.once(options),
          params: { id },
          body,
        });
        return { listId: list.id, size: list.size };
      }),
  };
}
