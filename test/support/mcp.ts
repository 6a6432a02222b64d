import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { onTestFinished } from 'vitest';
import { COMMAND_ARGS } from './command.js';

export const TRANSPORTS = {
  http: (url, key) =>
    new StreamableHTTPClientTransport(new URL(`${url}/mcp`), {
      requestInit: { headers: { authorization: `Bearer ${key}` } },
    }),
  stdio: (url, key) =>
    new StdioClientTransport({
      command: process.execPath,
      args: [...COMMAND_ARGS, 'mcp'],
      env: { ANDANTE_URL: url, ANDANTE_API_KEY: key },
    }),
};

/** The SDK's own client. `use` gives a tool's result, with `isError` beside it. */
export async function mcpClient(url, key, transport = 'http') {
  const client = new Client({ name: 'tests', version: '1' });
  await client.connect(TRANSPORTS[transport](url, key));
  onTestFinished(() => client.close());
  return Object.assign(client, {
    async use(name, given = {}) {
      const { structuredContent, isError } = await client.callTool({ name, arguments: given });
      return { ...structuredContent, isError };
    },
  });
}
