import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** A TCP forwarder to a server on this machine, which can be cut or stalled, and plugged in again to any other. */
export async function startCable(firstUrl) {
  let target = firstUrl;
  let lastWords = null;
  const sockets = new Set();
  const server = createServer((near) => {
    if (!target) return near.destroy();
    if (target === 'nowhere') return sockets.add(near.on('error', () => {}));
    const far = connect(Number(new URL(target).port), '127.0.0.1');
    for (const socket of [near, far]) {
      sockets.add(socket);
      socket.on('error', () => {}).on('close', () => [near, far].map((end) => end.destroy()));
    }
    near.pipe(far).pipe(near);
    far.on('data', (bytes) => {
      if (!lastWords || !bytes.includes(lastWords)) return;
      lastWords = null;
      near.unpipe();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = () => {
    target = undefined;
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    cut();
    server.close();
  });
  const stall = () => {
    target = 'nowhere';
    for (const socket of sockets) socket.unpipe();
  };
  /** The next client to which the server sends these words still hears the server, but is no longer heard. */
  const muteAfter = (words) => {
    lastWords = words;
  };
  const plug = (url = firstUrl) => {
    target = url;
  };
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    port: server.address().port,
    cut,
    stall,
    muteAfter,
    plug,
  };
}
