import { Agent, type buildConnector, type Dispatcher, Pool, ProxyAgent } from 'undici';
import { basicAuthorization } from '../../core/network.js';
import { meaningOfNetworkError } from '../../core/network-errors.js';
import type { Secret } from '../../core/secret.js';
import { LinkedInError } from '../errors.js';

export interface WireRequest {
  origin: string;
  method: 'GET' | 'POST';
  /** With its query, already encoded. */
  path: string;
  headers: Record<string, string>;
  body?: string;
  proxyUrl: Secret | null;
}

/** A file's bytes, which take longer than any other request. */
interface WireUpload extends Omit<WireRequest, 'method' | 'body'> {
  method: 'PUT';
  body: Uint8Array;
}

export interface WireResponse {
  status: number;
  headers: Record<string, string | string[] | undefined>;
  body: string;
  /** Set on a redirect that a browser met. */
  hidesTarget?: true;
}

/** Sends one request once. It follows no redirect and repeats nothing. */
export interface Transport {
  send(request: WireRequest | WireUpload): Promise<WireResponse>;
  close(): Promise<void>;
}

const LARGEST_ANSWER_BYTES = 20 * 1024 * 1024;
/** About one megabit a second. */
const SLOWEST_BYTES_PER_MS = 125;

/** The error's own message is left out, since it may quote the proxy's URL. */
function describe(error: unknown, proxied: boolean): string {
  const { code, name, message } = error as NodeJS.ErrnoException;
  const refusal = /Proxy response \((\d+)\)/.exec(message)?.[1];
  if (refusal) return `The account's proxy refused the connection with HTTP ${refusal}.`;
  if (code === 'ADDRESS_NOT_ALLOWED') return `The account's proxy was not tried. ${message}`;
  return `LinkedIn could not be reached${proxied ? " through the account's proxy" : ''}: ${meaningOfNetworkError(typeof code === 'string' ? code : name)}.`;
}

function failedToConnect(error: unknown): boolean {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return (
    /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT|ADDRESS_NOT_ALLOWED)$/.test(code) ||
    message.startsWith('Proxy response')
  );
}

export function createHttpTransport({
  connectGuarded,
  timeoutMs,
}: {
  connectGuarded: buildConnector.connector;
  timeoutMs: number;
}): Transport {
  const limits = { maxResponseSize: LARGEST_ANSWER_BYTES };
  const direct = new Agent(limits);
  const proxies = new Map<string, Dispatcher>();

  function dispatcherFor(proxyUrl: string): Dispatcher {
    const proxy =
      proxies.get(proxyUrl) ??
      new ProxyAgent({
        ...limits,
        uri: proxyUrl,
        // By itself, undici sends credentials only if they have both a user and a password.
        token: basicAuthorization(new URL(proxyUrl)),
        clientFactory: (origin) => new Pool(origin, { connect: connectGuarded }),
      });
    proxies.set(proxyUrl, proxy);
    return proxy;
  }

  return {
    async send({ proxyUrl, ...request }: WireRequest | WireUpload): Promise<WireResponse> {
      const uploadMs = request.method === 'PUT' ? Math.ceil(request.body.length / SLOWEST_BYTES_PER_MS) : 0;
      try {
        const dispatcher = proxyUrl ? dispatcherFor(proxyUrl.reveal()) : direct;
        // Undici would otherwise send a request again by itself when a kept connection drops.
        const response = await dispatcher.request({
          ...request,
          idempotent: false,
          signal: AbortSignal.timeout(timeoutMs + uploadMs),
        });
        return { status: response.statusCode, headers: response.headers, body: await response.body.text() };
      } catch (error) {
        throw new LinkedInError('unavailable', describe(error, proxyUrl !== null), {
          neverLeft: failedToConnect(error),
        });
      }
    },

    async close(): Promise<void> {
      await Promise.all([direct, ...proxies.values()].map((dispatcher) => dispatcher.destroy()));
    },
  };
}
