import { setTimeout as delay } from 'node:timers/promises';
import { Secret } from '../../core/secret.js';
import { SECOND } from '../../core/time.js';
import { LinkedInError } from '../errors.js';
import type { Intent, Session } from '../provider.js';
import { accountFailure, assertAnswered, isSelfRedirect, needsInlineForm, parseAnswer } from './classify.js';
import { cookieChangesOf, cookieHeaders } from './cookies.js';
import type { Node } from './node.js';
import { sendByRelay } from './relay.js';
import { encodeQuery, type RestliValue } from './restli.js';
import type { Transport, WireRequest, WireResponse } from './transport.js';
import { allowedUploadAddress } from './upload-address.js';
import { unclear, writeResult } from './write.js';

export interface VoyagerRequest {
  /** Under `/voyager/api/`, already encoded. */
  path: string;
  query?: Record<string, RestliValue>;
  inline?: boolean;
  /** Whether `path` is under `/sales-api/` instead. */
  sales?: boolean;
  /** For a part of a server-driven page: what is posted to read it. Its response is text. */
  component?: object;
}

export interface VoyagerWrite extends VoyagerRequest {
  body: object;
  contentType?: string;
  /** Whether a response names what the write created. With this, an error code in its place is a rejection. */
  isTaken?(root: Node): boolean;
}

/** Where LinkedIn wants a file's bytes, by its own word. */
export interface UploadSlot {
  address: string;
  headers: Record<string, string>;
}

const RENEW_TURN_MS = 10 * SECOND;
const NORMALIZED = 'application/vnd.linkedin.normalized+json+2.1';

export function graphql(queryId: string, variables: RestliValue): VoyagerRequest {
  return { path: 'graphql', query: { variables, queryId } };
}

function fullPath({ path, query, sales, component }: VoyagerRequest): string {
  const root = component ? '/flagship-web/rsc-action/actions' : sales ? '/sales-api' : '/voyager/api';
  return `${root}/${path}${query ? `?${encodeQuery(query)}` : ''}`;
}

/** Sales Navigator and the server-driven pages turn away a caller whom they do not serve as they do one who is signed out. */
function turnedAway(
  request: VoyagerRequest,
  { status }: WireResponse,
  failure?: LinkedInError,
): LinkedInError | undefined {
  const isLikeSignOut = failure ? failure.kind === 'signed_out' : status >= 300 && status < 400;
  if (request.sales && isLikeSignOut)
    return new LinkedInError('not_accessible', 'Sales Navigator does not let the account in.');
  if (request.component && (isLikeSignOut || status === 403))
    return new LinkedInError('unexpected', `LinkedIn rejected the request with HTTP ${status}.`, { status });
  return undefined;
}

/** One account's requests: headers, cookie rotation and the repeats that a read may have. */
export class Http {
  constructor(
    private readonly transport: Transport,
    private readonly session: Session,
    private readonly retryDelaysMs: readonly number[],
  ) {}

  /** A 500 is also how LinkedIn responds to some retired routes, so it is left to the caller. */
  async read(request: VoyagerRequest): Promise<unknown> {
    return this.#once(request).catch((error: unknown) => {
      if (!(error instanceof LinkedInError) || error.details.status === 500) throw error;
      return this.repeat(request, error);
    });
  }

  /** Asks again, after each of the delays, for as long as the failure is an outage. */
  async repeat(request: VoyagerRequest, failure: unknown, repeats = 0): Promise<unknown> {
    const delayMs = this.retryDelaysMs[repeats];
    if (!(failure instanceof LinkedInError) || failure.kind !== 'unavailable' || delayMs === undefined)
      throw failure;
    await delay(delayMs);
    return this.#once(request).catch((error: unknown) => this.repeat(request, error, repeats + 1));
  }

  waitBeforeRetry(): Promise<void> {
    return delay(this.retryDelaysMs[0]);
  }

  async #once(request: VoyagerRequest): Promise<unknown> {
    const response = await this.#get(request);
    assertAnswered(response);
    if (request.component) return response.body;
    // A list's id has more digits than a JSON number keeps.
    return parseAnswer(
      request.sales ? response.body.replace(/("id":\s*)(\d{16,})/g, '$1"$2"') : response.body,
    );
  }

  async #get(request: VoyagerRequest, wasRedirected = false): Promise<WireResponse> {
    const response = await this.#send(await this.#prepare(request));
    if (response.hidesTarget) {
      if (!wasRedirected) return this.#get(request, true);
      await this.#assertSignedIn(request);
    }
    const failure = accountFailure(response);
    const refusal = turnedAway(request, response, failure) ?? failure;
    if (refusal) throw refusal;
    if (isSelfRedirect(response, fullPath(request))) {
      if (wasRedirected)
        throw new LinkedInError(
          'signed_out',
          'LinkedIn keeps redirecting the request to itself: the cookies do not match each other.',
        );
      return this.#get(request, true);
    }
    return needsInlineForm(response) && !request.inline && !request.component
      ? this.#get({ ...request, inline: true }, wasRedirected)
      : response;
  }

  /** Only a sign-out or a challenge redirects `me` as well. */
  async #assertSignedIn(redirected: VoyagerRequest): Promise<void> {
    if (redirected.path === 'me')
      throw new LinkedInError(
        'signed_out',
        "LinkedIn redirects the browser's requests: the member is signed out, or has a challenge to clear.",
      );
    await this.#get({ path: 'me' }, true);
  }

  /** Sends once, whatever happens. `intent` runs at the last moment before the request leaves. */
  async write(request: VoyagerWrite, intent: Intent): Promise<Node> {
    const prepared = await this.#prepare(request);
    const headers = { ...prepared.headers, 'content-type': request.contentType ?? 'application/json' };
    await intent();
    const response = await this.#send({
      ...prepared,
      method: 'POST',
      headers,
      body: JSON.stringify(request.body),
    }).catch((error: unknown) => {
      throw error instanceof LinkedInError && !error.details.neverLeft ? unclear(error.message) : error;
    });
    return writeResult(response, prepared.path, request.isTaken);
  }

  /** Never through the owner's browser, and with cookies only to the account's own origin. No redirect is followed. */
  async upload({ address, headers }: UploadSlot, mediaType: string, bytes: Uint8Array): Promise<void> {
    const { origin, proxyUrl, userAgent } = this.session;
    const url = allowedUploadAddress(address, origin);
    if (!url) throw new LinkedInError('refused', "The upload URL is not on one of LinkedIn's hosts.");
    const cookies = await this.session.beforeRequest();
    // A large file takes longer than a turn lasts by itself. A turn that was lost shows at the next request.
    const renewing = setInterval(() => this.session.beforeRequest().catch(() => {}), RENEW_TURN_MS);
    const { status } = await this.transport
      .send({
        origin: url.origin,
        proxyUrl,
        method: 'PUT',
        path: url.pathname + url.search,
        body: bytes,
        headers: {
          ...headers,
          ...(url.origin === new URL(origin).origin && cookieHeaders(cookies.reveal())),
          ...(userAgent && { 'user-agent': userAgent }),
          'content-type': mediaType,
        },
      })
      .finally(() => clearInterval(renewing));
    if (status === 200 || status === 201) return;
    const kind =
      status === 429 || status === 999
        ? 'throttled'
        : status >= 500 || status === 408
          ? 'unavailable'
          : 'refused';
    throw new LinkedInError(kind, `LinkedIn responded to the upload with HTTP ${status}.`);
  }

  async #prepare(request: VoyagerRequest): Promise<WireRequest> {
    const { origin, proxyUrl, userAgent } = this.session;
    const cookies = await this.session.beforeRequest();
    return {
      origin,
      proxyUrl,
      method: request.component ? 'POST' : 'GET',
      path: fullPath(request),
      body: request.component && JSON.stringify(request.component),
      headers: {
        ...cookieHeaders(cookies.reveal()),
        ...(userAgent && { 'user-agent': userAgent }),
        accept: request.inline ? 'application/json' : NORMALIZED,
        'x-restli-protocol-version': '2.0.0',
        'x-li-lang': 'en_US',
        ...(request.component && {
          accept: '*/*',
          'content-type': 'application/json',
          'x-li-rsc-stream': 'true',
        }),
      },
    };
  }

  async #send(request: WireRequest): Promise<WireResponse> {
    const relay = this.session.relay?.();
    const response = await (relay ? sendByRelay(relay, request) : this.transport.send(request));
    const changes = cookieChangesOf(response);
    if (changes.length > 0) await this.session.saveCookies(new Secret(changes));
    return response;
  }
}
