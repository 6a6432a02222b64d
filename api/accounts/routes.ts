import { z } from 'zod';
import { transportSchema } from '../../core/accounts/relay.js';
import { sessionResultSchema } from '../../core/accounts/session.js';
import {
  type Account,
  listAccounts,
  lockAccount,
  settingColumns,
  updateAccount,
} from '../../core/accounts/store/accounts.js';
import { checkOutboundUrl } from '../../core/network.js';
import { replanCampaignsOf } from '../../core/outreach/replan.js';
import { type Budget, capsOn, DAILY_CAP_OF, warmUpShare } from '../../core/pacing/budget.js';
import { localDay, timeZoneSchema } from '../../core/pacing/calendar.js';
import { isDayOff } from '../../core/pacing/days-off.js';
import { assertKnownRegion, warningsAbout } from '../../core/pacing/holidays.js';
import { changePace, paceChangeSchema, paceSchema } from '../../core/pacing/pace.js';
import { RESTED } from '../../core/pacing/rhythm.js';
import { readSpending } from '../../core/pacing/store/ledger.js';
import { nextCursor, pageQuery, timestamp } from '../../core/schemas.js';
import { Secret } from '../../core/secret.js';
import { DAY, SECOND } from '../../core/time.js';
import { assertVersion, givenVersion, versionFrom, versionSchema } from '../../core/version.js';
import { requireAccount } from '../http/auth.js';
import { type Call, route } from '../http/route.js';
import { userIdSchema } from '../http/schemas.js';

export const accountSettingsSchema = z.strictObject({
  userAgent: z
    .string()
    .trim()
    .regex(/^[\x20-\x7e]{1,1000}$/, 'Expected one line of up to 1,000 ASCII characters')
    .nullish()
    .describe('The user agent of the browser that the cookies came from.'),
  proxyUrl: z.string().nullish().describe('The URL of one fixed HTTP or HTTPS proxy. Null removes it.'),
  timeZone: timeZoneSchema
    .optional()
    .describe(
      'The IANA time zone for working hours and daily caps. By default, a new account gets the zone in its cookies, or UTC.',
    ),
});

export const accountSchema = sessionResultSchema.extend({
  id: z.string().describe("The value of the search attribute AndanteAccountId on the account's workflows."),
  memberId: z.string(),
  publicId: z.string().nullable(),
  name: z.string(),
  premium: z.boolean(),
  state: z.enum(['active', 'signed_out', 'checkpoint']),
  paused: z.boolean(),
  dayOff: z.boolean().describe('Whether today is one of its days off or holidays.'),
  restingUntil: timestamp.nullable().describe('Set while the account rests after a 429.'),
  userAgent: z.string().nullable(),
  hasProxy: z.boolean(),
  transport: transportSchema,
  browserOnline: z
    .boolean()
    .describe("Whether a paired browser is connected, with the account's member signed in or nobody."),
  timeZone: z.string(),
  pace: paceSchema,
  version: versionSchema,
  accountAgeDays: z.number().describe('Days since the account was first connected to Andante.'),
  secondsSinceLastAction: z.number().nullable(),
  connectedAt: timestamp,
  createdAt: timestamp,
});

function versionOf({ paused, pace, timeZone, userAgent, sealedProxyUrl, transport }: Account): string {
  return versionFrom(paused, pace, timeZone, userAgent, sealedProxyUrl, transport);
}

export function presentAccount(account: Account, now: number): z.infer<typeof accountSchema> {
  const { rests, lastActionAt } = account;
  return {
    ...account,
    pace: account.pace,
    version: versionOf(account),
    dayOff: isDayOff(account, now),
    sessionValid: account.state === 'active',
    restingUntil: rests.all && rests.all > now ? new Date(rests.all) : null,
    browserOnline: account.relaySocketId !== null,
    hasProxy: account.sealedProxyUrl !== null,
    accountAgeDays: Math.max(0, Math.floor((now - account.createdAt.getTime()) / DAY)),
    secondsSinceLastAction: lastActionAt && Math.max(0, Math.floor((now - lastActionAt.getTime()) / SECOND)),
  };
}

export function checkProxyUrl({ config }: Call, proxyUrl: string | null | undefined): void {
  if (typeof proxyUrl === 'string') checkOutboundUrl(proxyUrl, config.ANDANTE_ALLOW_NETWORKS, 'proxy');
}

const meterSchema = z.object({
  used: z.number(),
  cap: z.number().describe("Today's cap, which is lower during warm-up."),
  remaining: z.number(),
});

export const accountRoutes = [
  route({
    method: 'GET',
    path: '/accounts',
    name: 'listAccounts',
    summary: 'List LinkedIn accounts with their state and pace',
    query: pageQuery,
    data: z.object({ accounts: z.array(accountSchema), nextCursor }),
    async handle({ store, reach, query }) {
      const { rows, nextCursor } = await listAccounts(store.db, reach, query);
      return { accounts: rows.map((account) => presentAccount(account, store.clock.now())), nextCursor };
    },
  }),
  route({
    method: 'PATCH',
    path: '/accounts/:userId',
    name: 'updateAccount',
    summary: 'Pause an account, or change its pace, time zone, user agent, proxy or transport',
    description: 'Fields that you omit keep their values. The change applies to waiting work at once.',
    params: z.object({ userId: userIdSchema }),
    body: accountSettingsSchema.extend({
      version: givenVersion,
      paused: z
        .boolean()
        .optional()
        .describe('While an account is paused, all its work waits. Its inbox is still read.'),
      pace: paceChangeSchema.optional(),
      transport: transportSchema.optional(),
    }),
    data: z.object({
      account: accountSchema,
      warnings: z.array(z.string()).describe('What the chosen `pace.holidays` leave out.'),
    }),
    async handle(call) {
      const { store, tenant, body } = call;
      checkProxyUrl(call, body.proxyUrl);
      const region = typeof body.pace === 'object' ? body.pace.holidays : undefined;
      if (typeof region === 'string') assertKnownRegion(region, 'pace.holidays');
      const warnings = region ? warningsAbout(region) : [];
      const proxyUrl = typeof body.proxyUrl === 'string' ? new Secret(body.proxyUrl) : body.proxyUrl;
      const { id } = await requireAccount(store.db, tenant, call.params.userId);
      return store.transact(async (tx) => {
        const account = await lockAccount(tx, id);
        assertVersion(body.version, versionOf(account));
        updateAccount(tx, account, {
          ...settingColumns(tx.cipher, id, { ...body, proxyUrl }),
          pace: JSON.stringify(changePace(account.pace, body.pace ?? {}, tenant)),
          paused: body.paused,
          ...(body.pace === 'fast' && { rhythm: JSON.stringify(RESTED) }),
        });
        tx.announce({ type: 'account', accountId: account.id });
        await replanCampaignsOf(tx, id);
        return { account: presentAccount(account, tx.now.getTime()), warnings };
      });
    },
  }),
  route({
    method: 'GET',
    path: '/usage',
    name: 'getUsage',
    summary: 'Show what an account has spent against its caps',
    headers: ['X-User-Id'],
    data: accountSchema
      .pick({
        userId: true,
        state: true,
        restingUntil: true,
        accountAgeDays: true,
        secondsSinceLastAction: true,
      })
      .extend({
        usage: z.record(paceSchema.shape.caps.keyof(), meterSchema),
        requestsToday: z.number().describe('Every request to LinkedIn, whether or not it spent a budget.'),
        warmUpShare: z.number().describe('The share of each cap that applies today.'),
        resetsAt: timestamp.describe("The account's next midnight."),
      }),
    async handle(call) {
      const account = await call.account();
      const now = call.store.clock.now();
      const day = localDay(now, account.timeZone);
      const caps = capsOn(account, now);
      const used = { ...caps };
      for (const budget of Object.keys(DAILY_CAP_OF) as Budget[]) {
        const spent = await readSpending(call.store.db, account, { budget }, now);
        used[DAILY_CAP_OF[budget]] = spent.today;
        if (budget !== 'invitation') continue;
        used.invitationsPerWeek = spent.week.length;
        used.pendingInvitations = spent.pendingInvitations;
      }
      const names = Object.keys(caps) as (keyof typeof caps)[];
      const meters = names.map((name) => [
        name,
        { used: used[name], cap: caps[name], remaining: Math.max(0, caps[name] - used[name]) },
      ]);
      return {
        ...presentAccount(account, now),
        usage: Object.fromEntries(meters),
        requestsToday: account.requestsDay?.getTime() === day.start ? account.requestsCount : 0,
        warmUpShare: warmUpShare(account, now),
        resetsAt: new Date(day.end),
      };
    },
  }),
];
