import * as current from '@modelcontextprotocol/client';
import * as currentStdio from '@modelcontextprotocol/client/stdio';
import * as older from '@modelcontextprotocol/sdk/client/index.js';
import * as olderStdio from '@modelcontextprotocol/sdk/client/stdio.js';
import * as olderHttp from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { onTestFinished } from 'vitest';
import { COMMAND_ARGS } from './command.js';

/** Each speaks its own revision of the protocol, and does not fall back to the other. */
const SDKS = {
  '2025-11-25': { ...older, ...olderStdio, ...olderHttp },
  '2026-07-28': {
    ...current,
    ...currentStdio,
    options: { versionNegotiation: { mode: { pin: '2026-07-28' } } },
  },
};

const TRANSPORTS = {
  http: ({ StreamableHTTPClientTransport }, url, key) =>
    new StreamableHTTPClientTransport(new URL(`${url}/mcp`), {
      requestInit: { headers: { authorization: `Bearer ${key}` } },
    }),
  stdio: ({ StdioClientTransport }, url, key, args) =>
    new StdioClientTransport({
      command: process.execPath,
      args: [...COMMAND_ARGS, 'mcp', ...args],
      env: { ANDANTE_URL: url, ANDANTE_API_KEY: key },
    }),
};

export const WAYS_TO_CONNECT = Object.keys(TRANSPORTS).flatMap((transport) =>
  Object.keys(SDKS).map((revision) => ({ transport, revision })),
);

/** The SDK's own client. `use` gives a tool's result, with `isError` beside it. */
export async function mcpClient(url, key, { transport = 'http', revision = '2025-11-25', args = [] } = {}) {
  const sdk = SDKS[revision];
  const client = new sdk.Client({ name: 'tests', version: '1' }, sdk.options);
  await client.connect(TRANSPORTS[transport](sdk, url, key, args));
  onTestFinished(() => client.close());
  return Object.assign(client, {
    async use(name, given = {}) {
      const { structuredContent, isError } = await client.callTool({ name, arguments: given });
      return { ...structuredContent, isError };
    },
  });
}
