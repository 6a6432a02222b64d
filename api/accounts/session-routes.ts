import { randomInt } from 'node:crypto';
import { z } from 'zod';
import type { Cookie } from '../../core/accounts/cookie.js';
import { cookieInputSchema, parseCookieInput } from '../../core/accounts/cookie-input.js';
import {
  type SessionCheck,
  type SessionResult,
  type SessionSecrets,
  sessionResultSchema,
} from '../../core/accounts/session.js';
import { createJob } from '../../core/jobs/start.js';
import { getJob } from '../../core/jobs/store/jobs.js';
import { Secret } from '../../core/secret.js';
import { pickAccount } from '../http/auth.js';
import { route } from '../http/route.js';
import { callDirectly, signedInAccount } from '../jobs/direct-call.js';
import { accountSchema, accountSettingsSchema, checkProxyUrl, presentAccount } from './routes.js';

export const FIRST_USER_ID = 'default';

/** JSESSIONID only has to equal the CSRF header, so an owner who copied `li_at` alone need not go back for it. */
function withCsrfCookie(cookies: Cookie[]): Cookie[] {
  if (cookies.some(({ name }) => name === 'JSESSIONID')) return cookies;
  const digits = Array.from({ length: 19 }, () => randomInt(10)).join('');
  return [...cookies, { name: 'JSESSIONID', value: `"ajax:${digits}"` }];
}

export const sessionRoutes = [
  route({
    method: 'POST',
    path: '/session',
    name: 'connectAccount',
    summary: 'Connect a LinkedIn account, or renew its cookies',
    description:
      'The cookies are checked against LinkedIn and stored, encrypted, only if they work. Work that was waiting for the session continues where it stopped.',
    headers: ['X-User-Id', 'Idempotency-Key'],
    body: accountSettingsSchema.extend({ cookies: cookieInputSchema }),
    data: sessionResultSchema,
    mayDefer: true,
    async handle(call) {
      const { body, store, tenant } = call;
      const { cookies, userAgent } = parseCookieInput(body.cookies, store.clock.now());
      checkProxyUrl(call, body.proxyUrl);
      const account = await pickAccount(store.db, tenant, call.userId);
      const input: SessionCheck = {
        userId: account?.userId ?? call.userId ?? FIRST_USER_ID,
        userAgent: body.userAgent === undefined ? (userAgent ?? undefined) : body.userAgent,
        timeZone: body.timeZone,
      };
      const secrets: SessionSecrets = { cookies: withCsrfCookie(cookies.reveal()), proxyUrl: body.proxyUrl };
      return callDirectly<SessionResult>(call, {
        kind: 'session',
        accountId: account?.id ?? null,
        input,
        secretInput: new Secret(JSON.stringify(secrets)),
        summary: account ? "Renew an account's session" : 'Connect an account',
      });
    },
  }),
  route({
    method: 'POST',
    path: '/diagnosis',
    name: 'diagnoseAccount',
    summary: 'Test every read once, to show which ids LinkedIn has retired',
    description: 'Makes about 70 requests over a few minutes. Spends 2 profile reads and 4 search pages.',
    headers: ['X-User-Id', 'Idempotency-Key'],
    status: 202,
    data: z.object({ jobId: z.string(), workflowId: z.string() }),
    async handle(call) {
      const { id: accountId, tenantId } = await signedInAccount(call);
      const { id } = await call.once((tx, id) =>
        createJob(tx, {
          id,
          tenantId,
          accountId,
          kind: 'diagnosis',
          input: {},
          emitsEndEvent: true,
          summary: 'Try every read strategy',
        }),
      );
      return { jobId: id, workflowId: (await getJob(call.store.db, id)).workflowId };
    },
  }),
  route({
    method: 'GET',
    path: '/session',
    name: 'getSession',
    summary: "Show whether an account's session worked when it was last used",
    headers: ['X-User-Id'],
    data: sessionResultSchema.extend({ account: accountSchema }),
    async handle(call) {
      const account = presentAccount(await call.account(), call.store.clock.now());
      return { ...account, account };
    },
  }),
];
