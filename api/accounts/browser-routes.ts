import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { z } from 'zod';
import { deleteBrowser, issuePairingCode } from '../../core/accounts/pairing.js';
import { transportSchema } from '../../core/accounts/relay.js';
import { listBrowsers } from '../../core/accounts/store/browsers.js';
import { AndanteError } from '../../core/errors.js';
import { Download } from '../../core/files/download.js';
import { builtPath } from '../../core/package.js';
import { nextCursor, pageQuery, timestamp } from '../../core/schemas.js';
import { pickAccount } from '../http/auth.js';
import { route } from '../http/route.js';
import { found, userIdSchema } from '../http/schemas.js';
import { linkedInOriginOf } from '../relay/admission.js';
import { FIRST_USER_ID } from './session-routes.js';

const BUILT = builtPath('extension');

/** The origin is fixed in the download, where the owner can read it and no server can change it. */
async function packExtension(origin: string): Promise<Uint8Array> {
  const files: Record<string, Uint8Array> = {};
  for (const name of await readdir(BUILT)) files[name] = await readFile(join(BUILT, name));
  const manifest = JSON.parse(String(files['manifest.json']));
  if (origin === manifest.homepage_url) return zipSync(files);
  const { protocol, hostname } = new URL(origin);
  const changed = {
    ...manifest,
    name: `Andante for ${hostname}`,
    homepage_url: origin,
    host_permissions: [`${protocol}//${hostname}/*`],
  };
  return zipSync({ ...files, 'manifest.json': strToU8(JSON.stringify(changed, null, 2)) });
}

export const browserRoutes = [
  route({
    method: 'GET',
    path: '/extension',
    name: 'downloadExtension',
    summary: "Download the Chrome extension, set up for LinkedIn or for this tenant's sandbox",
    data: ['zip'],
    async handle({ config, tenant }) {
      const origin = linkedInOriginOf(config, tenant);
      if (!origin)
        throw new AndanteError(
          'unavailable',
          'This is a sandbox tenant, but the API has no sandbox URL.',
          'Set ANDANTE_SANDBOX_URL.',
        );
      return new Download('andante extension', 'zip', [await packExtension(origin)]);
    },
  }),
  route({
    method: 'POST',
    path: '/browsers',
    name: 'pairBrowser',
    summary: 'Create a code that pairs a browser with a new or existing account',
    description: 'The code works once, expires after ten minutes, and replaces any earlier code.',
    headers: ['X-User-Id'],
    body: z.strictObject({ transport: transportSchema.optional() }),
    status: 201,
    data: z.object({ userId: z.string(), code: z.string(), expiresAt: timestamp }),
    async handle({ store, tenant, body, userId: named }) {
      const userId = named ?? (await pickAccount(store.db, tenant, undefined))?.userId ?? FIRST_USER_ID;
      const { code, expiresAt } = await store.transact((tx) =>
        issuePairingCode(tx, { tenantId: tenant.id, userId }, body.transport ?? null),
      );
      return { userId, code: code.reveal(), expiresAt };
    },
  }),
  route({
    method: 'GET',
    path: '/browsers',
    name: 'listBrowsers',
    summary: 'List the paired browser of each account',
    query: pageQuery,
    data: z.object({
      browsers: z.array(
        z.object({ userId: z.string(), pairedAt: timestamp.nullable(), seenAt: timestamp.nullable() }),
      ),
      nextCursor,
    }),
    async handle({ store, reach, query }) {
      const { rows, nextCursor } = await listBrowsers(store.db, reach, query);
      return { browsers: rows, nextCursor };
    },
  }),
  route({
    method: 'DELETE',
    path: '/browsers/:userId',
    name: 'revokeBrowser',
    summary: "Revoke a browser's token",
    description: 'The account keeps its cookies and its transport.',
    params: z.object({ userId: userIdSchema }),
    data: z.object({ userId: z.string() }),
    handle: ({ store, tenant, params }) =>
      found(
        store.transact((tx) => deleteBrowser(tx, { tenantId: tenant.id, ...params })),
        'browser',
        '/api/browsers',
      ),
  }),
];
