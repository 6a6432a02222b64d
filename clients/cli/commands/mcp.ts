import { once } from 'node:events';
import { agentAddressOf } from '../agent-key.js';
import { type ConnectionOptions, clientCommand } from '../connection.js';

export const mcpCommand = clientCommand('mcp')
  .description(
    "serve the API's MCP tools on standard input and output; without ANDANTE_API_KEY, writes need approval",
  )
  .action(async (options: ConnectionOptions) => {
    const { url, key } = await agentAddressOf(options);
    const [{ StdioServerTransport }, { StreamableHTTPClientTransport }] = await Promise.all([
      import('@modelcontextprotocol/server/stdio'),
      import('@modelcontextprotocol/client'),
    ]);
    // Messages only pass through, so both transports have the same tools.
    const local = new StdioServerTransport();
    const remote = new StreamableHTTPClientTransport(new URL(`${url}/mcp`), {
      requestInit: { headers: { authorization: `Bearer ${key}` } },
    });
    const underWay = new Set<Promise<void>>();
    remote.onmessage = (message): void => void local.send(message);
    local.onmessage = (message): void => {
      const sent = remote.send(message).catch(async (error: Error) => {
        if ('id' in message)
          await local.send({
            jsonrpc: '2.0',
            id: message.id,
            error: {
              code: -32_603,
              message: `The API at ${url} did not accept the request: ${error.message}`,
            },
          });
      });
      underWay.add(sent);
      void sent.finally(() => underWay.delete(sent));
    };
    await Promise.all([remote.start(), local.start(), once(process.stdin, 'end')]);
    await Promise.all(underWay);
  });
