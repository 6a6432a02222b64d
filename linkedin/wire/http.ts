import { setTimeout as delay } from 'node:timers/promises';
import { Secret } from '../../core/secret.js';
import { LinkedInError } from '../errors.js';
import type { Intent, Session } from '../provider.js';
import { accountFailure, isSelfRedirect, needsInlineForm, readBody } from './classify.js';
import { cookieChangesOf, cookieHeaders } from './cookies.js';
import type { Node } from './node.js';
import { sendByRelay } from './relay.js';
import { encodeQuery, type RestliValue } from './restli.js';
import type { Transport, WireRequest, WireResponse } from './transport.js';
import { unclear, writeResult } from './write.js';

export interface VoyagerRequest {
  /** Under `/voyager/api/`, already encoded. */
  path: string;
  query?: Record<string, RestliValue>;
  inline?: boolean;
  /** Whether `path` is under `/sales-api/` instead. */
  sales?: boolean;
}

export interface VoyagerWrite extends VoyagerRequest {
  body: object;
  contentType?: string;
}

const NORMALIZED = 'application/vnd.linkedin.normalized+json+2.1';

export function graphql(queryId: string, variables: RestliValue): VoyagerRequest {
  return { path: 'graphql', query: { variables, queryId } };
}

function fullPath({ path, query, sales }: VoyagerRequest): string {
  return `${sales ? '/sales-api' : '/voyager/api'}/${path}${query ? `?${encodeQuery(query)}` : ''}`;
}

/** One account's requests: headers, cookie rotation and the repeats that a read may have. */
export class Http {
  constructor(
    private readonly transport: Transport,
    private readonly session: Session,
    private readonly retryDelaysMs: readonly number[],
  ) {}

  async read(request: VoyagerRequest): Promise<unknown> {
    for (let repeats = 0; ; repeats++) {
      try {
        return readBody(await this.#get(request));
      } catch (error) {
        const delayMs = this.retryDelaysMs[repeats];
        if (!(error instanceof LinkedInError) || error.kind !== 'unavailable' || delayMs === undefined)
          throw error;
        await delay(delayMs);
      }
    }
  }

  async #get(request: VoyagerRequest, wasRedirected = false): Promise<WireResponse> {
    const response = await this.#send(await this.#prepare(request));
    if (response.hidesTarget) {
      if (!wasRedirected) return this.#get(request, true);
      await this.#assertSignedIn(request);
    }
    const failure = accountFailure(response);
    // Sales Navigator turns away a member with no seat as it does one who is signed out.
    if (
      request.sales &&
      (failure?.kind === 'signed_out' || (!failure && response.status >= 300 && response.status < 400))
    )
      throw new LinkedInError('not_accessible', 'Sales Navigator does not let the account in.');
    if (failure) throw failure;
    if (isSelfRedirect(response, fullPath(request))) {
      if (wasRedirected)
        throw new LinkedInError(
          'signed_out',
          'LinkedIn keeps redirecting the request to itself: the cookies do not fit each other.',
        );
      return this.#get(request, true);
    }
    return needsInlineForm(response) && !request.inline
      ? this.#get({ ...request, inline: true }, wasRedirected)
      : response;
  }

  /** Only a sign-out or a challenge redirects `me` as well. */
  async #assertSignedIn(redirected: VoyagerRequest): Promise<void> {
    if (redirected.path === 'me')
      throw new LinkedInError(
        'signed_out',
        'LinkedIn turns the browser away: the member is signed out, or has a challenge to clear.',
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
    return writeResult(response, prepared.path);
  }

  async #prepare(request: VoyagerRequest): Promise<WireRequest> {
    const { origin, proxyUrl, userAgent } = this.session;
    const cookies = await this.session.beforeRequest();
    return {
      origin,
      proxyUrl,
      method: 'GET',
      path: fullPath(request),
      headers: {
        ...cookieHeaders(cookies.reveal()),
        ...(userAgent && { 'user-agent': userAgent }),
        accept: request.inline ? 'application/json' : NORMALIZED,
        'x-restli-protocol-version': '2.0.0',
        'x-li-lang': 'en_US',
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
