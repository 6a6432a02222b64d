import { AndanteError, type Problem } from '../domain/errors.js';

type Method = <Data>(path: string, body?: unknown) => Promise<Data>;
export type ApiClient = Record<'get' | 'post' | 'patch' | 'delete', Method> & {
  text(path: string): Promise<string>;
};

/** Calls routes under `/api`. It gives a reply's `data`, and throws its first error. */
export function apiClient({ url, key, userId }: { url: string; key: string; userId?: string }): ApiClient {
  const method =
    (name: string): Method =>
    async <Data>(path: string, body?: unknown): Promise<Data> => {
      const headers = {
        authorization: `Bearer ${key}`,
        'content-type': 'application/json',
        ...(userId && { 'x-user-id': userId }),
      };
      const reply = await fetch(`${url}/api${path}`, { method: name, headers, body: JSON.stringify(body) })
        .then((response) => response.json() as Promise<{ data: Data; errors: Problem[] }>)
        .catch(() => {
          throw new AndanteError(
            'unavailable',
            `No Andante API answers at ${url}.`,
            'Start one with `npm start`, or name it with --url.',
          );
        });
      const [problem] = reply.errors;
      if (problem) throw new AndanteError(problem.code, problem.message, problem.action);
      return reply.data;
    };
  return {
    text: async (path) =>
      (await fetch(`${url}/api${path}`, { headers: { authorization: `Bearer ${key}` } })).text(),
    get: method('GET'),
    post: method('POST'),
    patch: method('PATCH'),
    delete: method('DELETE'),
  };
}
