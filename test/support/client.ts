import { eventually } from './eventually.js';
import { noteReading } from './last-reading.js';

/** A user of the HTTP API. `get` and the other verbs return `data` and throw on a refusal; `send` returns the whole reply. */
export function client(url, key, userId) {
  async function send(method, path, body, headers = {}) {
    const response = await fetch(`${url}/api${path}`, {
      method,
      headers: {
        ...(key && { authorization: `Bearer ${key}` }),
        ...(userId && { 'x-user-id': userId }),
        ...headers,
      },
      body: typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body),
    });
    const reply = await response.json();
    noteReading(`${method} ${path}`, reply.data ?? reply.errors);
    return { ...reply, status: response.status, error: reply.errors[0] };
  }
  const ok = (method) => async (path, body, headers) => {
    const reply = await send(method, path, body, headers);
    if (!reply.success) throw new Error(`${method} ${path}: ${JSON.stringify(reply.errors)}`);
    return reply.data;
  };
  const get = ok('GET');
  const progress = async (id) => (await get(`/jobs/${id}`)).job.progress;
  return {
    key,
    send,
    get,
    post: ok('POST'),
    put: ok('PUT'),
    patch: ok('PATCH'),
    delete: ok('DELETE'),
    file: async (path) =>
      Buffer.from(
        await (
          await fetch(`${url}/api${path}`, { headers: { authorization: `Bearer ${key}` } })
        ).arrayBuffer(),
      ).toString(),
    as: (otherUserId) => client(url, key, otherUserId),
    withKey: (otherKey) => client(url, otherKey, userId),
    progress,
    waitsFor: (id, reason) =>
      eventually(async () => {
        const { waiting } = await progress(id);
        return waiting?.reason === reason && waiting;
      }),
    ended: (id) =>
      eventually(async () => {
        const { job } = await get(`/jobs/${id}`);
        return job.endedAt && job;
      }),
    /** Every page of a list. */
    async all(path, field) {
      const rows = [];
      for (let cursor = ''; cursor !== null; ) {
        const page = await get(`${path}${path.includes('?') ? '&' : '?'}limit=100${cursor}`);
        rows.push(...page[field]);
        cursor = page.nextCursor && `&cursor=${page.nextCursor}`;
      }
      return rows;
    },
  };
}
