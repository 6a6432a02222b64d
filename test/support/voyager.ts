import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { applyCookieChanges } from '../../core/accounts/cookie.js';
import { parseCookieInput } from '../../core/accounts/cookie-input.js';
import { guardedConnector } from '../../core/guarded-connector.js';
import { Secret } from '../../core/secret.js';
import { createVoyager } from '../../linkedin/voyager.js';
import { sandboxControl } from '../../sandbox/control-client.js';
import { startSandbox } from '../../sandbox/server.js';

/** Gives a way to get the real client, signed in to the sandbox as a member of its own. */
export function sharedSandbox() {
  const shared = { members: 0 };
  beforeAll(async () => void Object.assign(shared, await startSandbox({ people: 2000 })));
  afterAll(() => shared.stop());

  return async (options) => {
    const sandbox = sandboxControl(shared.url);
    const { cookies: header, memberId } = await sandbox.signIn({
      member: shared.members++,
      salesNavigator: true,
    });
    let { cookies } = parseCookieInput(header, 0);
    const voyager = createVoyager({
      connectGuarded: guardedConnector([]),
      retryDelaysMs: [1, 1],
      ...options,
    });
    onTestFinished(voyager.close);
    const session = {
      origin: shared.url,
      memberId,
      userAgent: null,
      proxyUrl: null,
      beforeRequest: async () => cookies,
      async saveCookies(changes) {
        cookies = new Secret(applyCookieChanges(cookies.reveal(), changes.reveal()));
      },
    };
    let origins = 0;
    return {
      linkedin: voyager.forSession(session),
      /** A client that remembers no failure, and whose every request is answered by `answer`. */
      through: (answer) =>
        voyager.forSession({
          ...session,
          origin: `http://${origins++}.invalid`,
          relay: () => async (request) => ({
            outcome: 'answered',
            retryAfter: null,
            ...(await answer(request)),
          }),
        }),
      async ask({ path, headers, ...request }) {
        const csrf = /JSESSIONID="(.*?)"/.exec(header)[1];
        const response = await fetch(shared.url + path, {
          ...request,
          headers: { ...headers, cookie: header, 'csrf-token': csrf },
        });
        return { status: response.status, body: await response.text() };
      },
      sandbox,
      memberId,
      fault: (effect, fields) => sandbox.addFault({ viewer: memberId, effect, ...fields }),
      requests: (operation) => sandbox.requests({ viewer: memberId, operation }),
      someone: async (fits = () => true) =>
        (await sandbox.people({ start: 1000, count: 500 })).find((person) => !person.hidden && fits(person)),
    };
  };
}
