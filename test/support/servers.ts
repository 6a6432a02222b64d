import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { eventually } from './eventually.js';

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return server.address().port;
}

/** A webhook endpoint. `respond` is given each request and its number, and answers 200 by default. */
export async function startReceiver(respond = () => ({})) {
  const requests = [];
  const port = await listen(
    createServer(async (request, response) => {
      const raw = await text(request);
      const received = {
        path: request.url,
        headers: request.headers,
        raw,
        body: JSON.parse(raw),
        at: Date.now(),
      };
      const {
        status = 200,
        headers,
        body,
      } = await respond({ ...received, closed: once(response, 'close') }, requests.push(received));
      response.writeHead(status, headers).end(body);
    }),
  );
  const of = (event) => requests.filter(({ body }) => body.event === event);
  return {
    url: `http://127.0.0.1:${port}/hook`,
    requests,
    of,
    next: (event, matches = () => true) => eventually(() => of(event).find(({ body }) => matches(body.data))),
  };
}

/** A real tunnelling proxy, which goes only to this machine. */
export async function startProxy({ credentials } = {}) {
  const tunnels = [];
  const server = createServer().on('connect', (request, socket) => {
    socket.on('error', () => {});
    if (credentials && request.headers['proxy-authorization'] !== `Basic ${btoa(credentials)}`) {
      return socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
    }
    const tunnel = { target: request.url, sent: '' };
    tunnels.push(tunnel);
    const upstream = connect(Number(request.url.split(':')[1]), '127.0.0.1', () => {
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      socket.on('data', (bytes) => {
        tunnel.sent += bytes;
      });
      socket.pipe(upstream).pipe(socket);
    }).on('error', () => socket.destroy());
  });
  return { port: await listen(server), tunnels };
}
