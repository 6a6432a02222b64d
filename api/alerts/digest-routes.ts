import { z } from 'zod';
import { assertKeepsDigest } from '../../core/agents/limits.js';
import { compileDigest, periodOf } from '../../core/alerts/compile-digest.js';
import { digestSchema } from '../../core/alerts/digest.js';
import { changeDigest, getDigestSettings, versionOfDigest } from '../../core/alerts/digest-settings.js';
import { timeZoneSchema } from '../../core/pacing/calendar.js';
import { timestamp } from '../../core/schemas.js';
import { givenVersion, versionSchema } from '../../core/version.js';
import { type Call, route } from '../http/route.js';

const oneDigest = z.object({
  digest: z
    .object({
      enabled: z.boolean(),
      hour: z.number(),
      timeZone: z.string().nullable().describe("Null if it uses the first account's time zone."),
      nextAt: timestamp.nullable(),
      version: versionSchema,
    })
    .meta({ title: 'DigestSettings' }),
});

async function showSettings({ store, tenant }: Call): Promise<z.infer<typeof oneDigest>> {
  const settings = await getDigestSettings(store.db, tenant.id);
  const { hour, timeZone, dueAt } = settings;
  return {
    digest: { enabled: dueAt !== null, hour, timeZone, nextAt: dueAt, version: versionOfDigest(settings) },
  };
}

export const digestRoutes = [
  route({
    method: 'GET',
    path: '/digest',
    name: 'getDigest',
    summary: 'Show when the daily digest is sent',
    data: oneDigest,
    handle: showSettings,
  }),
  route({
    method: 'PATCH',
    path: '/digest',
    name: 'setDigest',
    needs: 'write_with_approval',
    summary: 'Choose the hour of the daily digest, or turn it off',
    description: 'The digest is the event `daily_digest`. Subscribe a webhook to it to get it in Slack.',
    body: z.strictObject({
      version: givenVersion,
      enabled: z.boolean().optional().describe('Setting `hour` or `timeZone` also turns it on.'),
      hour: z.int().min(0).max(23).optional().describe('From 0 to 23.'),
      timeZone: timeZoneSchema.nullish().describe("Defaults to the first account's time zone."),
    }),
    data: oneDigest,
    async handle(call) {
      if (call.keyScope !== 'write') assertKeepsDigest(call.body);
      const { version: _version, ...changes } = call.body;
      // An empty request chooses nothing, so it must not turn the digest on.
      if (Object.keys(changes).length > 0)
        await call.store.transact((tx) => changeDigest(tx, call.tenant.id, call.body));
      return showSettings(call);
    },
  }),
  route({
    method: 'GET',
    path: '/digest/preview',
    name: 'previewDigest',
    summary: 'Show what the daily digest would say now',
    data: z.object({ preview: digestSchema }),
    async handle({ store: { db, clock }, reach }) {
      const period = await periodOf(db, await getDigestSettings(db, reach.tenantId), clock.now());
      return { preview: await compileDigest(db, reach, period) };
    },
  }),
];
