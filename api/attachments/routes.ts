import { readFile } from 'node:fs/promises';
import { parse } from 'node:path';
import { z } from 'zod';
import {
  ATTACHMENT_LIMIT_MB,
  fileNameSchema,
  MEGABYTE,
  mediaTypeOf,
  STORED_LIMIT_MB,
} from '../../core/attachments/attachment.js';
import {
  deleteAttachment,
  findAttachments,
  findAttachmentWithBytes,
  insertAttachment,
  listAttachments,
  type StoredAttachment,
  storedBytesOf,
} from '../../core/attachments/store/attachments.js';
import { AndanteError, forPrograms } from '../../core/errors.js';
import { Download } from '../../core/files/download.js';
import { nextCursor, pageQuery, timestamp } from '../../core/schemas.js';
import { type Call, route } from '../http/route.js';
import { found, idParams } from '../http/schemas.js';

export const storedAttachmentSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    mediaType: z.string(),
    size: z.number().describe('In bytes.'),
    createdAt: timestamp,
  })
  .meta({ title: 'StoredAttachment' });
const oneAttachment = z.object({ attachment: storedAttachmentSchema });

function getAttachment({ store, tenant }: Call, id: string): Promise<StoredAttachment> {
  return found(
    findAttachments(store.db, tenant.id, [id]).then(([one]) => one),
    'attachment',
    '/api/attachments',
  );
}

export const attachmentRoutes = [
  route({
    method: 'POST',
    path: '/attachments',
    name: 'storeAttachment',
    needs: 'write_with_approval',
    summary: 'Store a file to attach to messages',
    description: `The body is the file, which can be up to ${ATTACHMENT_LIMIT_MB} MB. It is uploaded to LinkedIn only when a message with its id is sent.`,
    headers: ['Idempotency-Key'],
    query: z.strictObject({
      name: fileNameSchema.describe('The file name that recipients see, such as plan.pdf.'),
    }),
    takesFile: true,
    fileLimitMb: ATTACHMENT_LIMIT_MB,
    status: 201,
    data: oneAttachment,
    async handle(call) {
      const { name } = call.query;
      const tenantId = call.tenant.id;
      const bytes = await readFile(call.file().path);
      const { id } = await call.once(async (tx, id) => {
        if ((await storedBytesOf(tx.db, tenantId)) + bytes.length > STORED_LIMIT_MB * MEGABYTE)
          throw new AndanteError(
            'too_large',
            `A tenant can store at most ${STORED_LIMIT_MB} MB of attachments.`,
            forPrograms(
              'Delete some with DELETE /api/attachments/{id}.',
              'Some files must be deleted first, through the API.',
            ),
          );
        await insertAttachment(tx, {
          id,
          tenantId,
          accountIds: call.tenant.accountIds,
          name,
          mediaType: mediaTypeOf(name) ?? '',
          bytes,
        });
      });
      return { attachment: await getAttachment(call, id) };
    },
  }),
  route({
    method: 'GET',
    path: '/attachments',
    name: 'listAttachments',
    summary: 'List the stored files, newest first',
    query: pageQuery,
    data: z.object({ attachments: z.array(storedAttachmentSchema), nextCursor }),
    async handle({ store, reach, query }) {
      const page = await listAttachments(store.db, reach, query);
      return { attachments: page.rows, nextCursor: page.nextCursor };
    },
  }),
  route({
    method: 'GET',
    path: '/attachments/:id/file',
    name: 'downloadAttachment',
    summary: 'Download a stored file',
    params: idParams,
    data: ['bin'],
    async handle({ store, tenant, params: { id } }) {
      const file = await found(
        findAttachmentWithBytes(store.db, { tenantId: tenant.id, id }),
        'attachment',
        '/api/attachments',
      );
      const { name, ext } = parse(file.name);
      return new Download(name, 'bin', [file.bytes], ext.slice(1));
    },
  }),
  route({
    method: 'DELETE',
    path: '/attachments/:id',
    name: 'deleteAttachment',
    summary: 'Delete a stored file',
    params: idParams,
    data: oneAttachment,
    async handle(call) {
      const attachment = await getAttachment(call, call.params.id);
      if (await call.store.transact((tx) => deleteAttachment(tx.db, attachment.id))) return { attachment };
      throw new AndanteError(
        'conflict',
        'An unfinished campaign or a pending message still needs this file.',
        "Remove it from the campaign's steps, or cancel the message.",
      );
    },
  }),
];
