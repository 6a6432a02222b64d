// Fails the process on any connection that would leave this machine. Vitest loads it as a set-up
// file, and the processes that tests start load it through NODE_OPTIONS.
import net from 'node:net';

export function isLoopback(host) {
  return /^(localhost|127(\.\d{1,3}){3}|::1|::ffff:127(\.\d{1,3}){3})$/.test(host);
}

const connect = net.Socket.prototype.connect;
net.Socket.prototype.connect = function (...args) {
  const [target, second] = Array.isArray(args[0]) ? args[0] : args;
  const host = typeof target === 'object' ? target.host : second;
  if (typeof host === 'string' && !isLoopback(host)) {
    const error = new Error(`A test tried to connect to ${host}. Only loopback is allowed.`);
    // Thrown out of reach of the caller, which might swallow it as a network error.
    setImmediate(() => {
      throw error;
    });
    return this.destroy(error);
  }
  return connect.apply(this, args);
};
