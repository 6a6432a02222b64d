import { readFileSync } from 'node:fs';
import type { TLSConfig } from '@temporalio/client';
import type { Config } from '../config.js';

export interface ConnectionSettings {
  address: string;
  apiKey: string | undefined;
  tls: TLSConfig | false;
}

function pem(data: string | undefined, path: string | undefined): Buffer | undefined {
  if (data) return Buffer.from(data);
  return path ? readFileSync(path) : undefined;
}

/** As with Temporal's own tools, an API key or any TLS setting turns TLS on unless TEMPORAL_TLS says no. */
export function connectionSettings(config: Config): ConnectionSettings {
  const crt = pem(config.TEMPORAL_TLS_CLIENT_CERT_DATA, config.TEMPORAL_TLS_CLIENT_CERT_PATH);
  const key = pem(config.TEMPORAL_TLS_CLIENT_KEY_DATA?.reveal(), config.TEMPORAL_TLS_CLIENT_KEY_PATH);
  const tls = {
    serverNameOverride: config.TEMPORAL_TLS_SERVER_NAME,
    serverRootCACertificate: pem(
      config.TEMPORAL_TLS_SERVER_CA_CERT_DATA,
      config.TEMPORAL_TLS_SERVER_CA_CERT_PATH,
    ),
    clientCertPair: crt && key ? { crt, key } : undefined,
  };
  const apiKey = config.TEMPORAL_API_KEY?.reveal();
  const secure = config.TEMPORAL_TLS ?? [apiKey, ...Object.values(tls)].some(Boolean);
  return { address: config.TEMPORAL_ADDRESS, apiKey, tls: secure && tls };
}
