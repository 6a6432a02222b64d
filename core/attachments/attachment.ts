import { z } from 'zod';

export const MEGABYTE = 1024 * 1024;
/** For one file, and for all of one message together. */
export const ATTACHMENT_LIMIT_MB = 20;
export const STORED_LIMIT_MB = 1000;
const MOST_IN_MESSAGE = 5;

const OFFICE = 'application/vnd.openxmlformats-officedocument';
const MEDIA_TYPES = new Map(
  Object.entries({
    pdf: 'application/pdf',
    doc: 'application/msword',
    docx: `${OFFICE}.wordprocessingml.document`,
    xls: 'application/vnd.ms-excel',
    xlsx: `${OFFICE}.spreadsheetml.sheet`,
    ppt: 'application/vnd.ms-powerpoint',
    pptx: `${OFFICE}.presentationml.presentation`,
    txt: 'text/plain',
    csv: 'text/csv',
    png: 'image/png',
    jpg: 'image/jpeg',
    jpeg: 'image/jpeg',
    gif: 'image/gif',
    mp4: 'video/mp4',
  }),
);
export const ENDINGS = [...MEDIA_TYPES.keys()].map((ending) => `.${ending}`);

export const mediaTypeOf = (name: string): string | undefined =>
  MEDIA_TYPES.get(/.\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? '');

export const fileNameSchema = z
  .string()
  .max(200)
  // A mark that turns the text's direction can show one ending in place of another.
  .refine(
    (name) => !/[\p{Cc}\p{Bidi_Control}/\\]/u.test(name),
    'Expected a name with no folder and no control character',
  )
  .refine(mediaTypeOf, `Expected a name that ends in one of ${ENDINGS.join(', ')}`);

export const attachmentIdsSchema = z
  .array(z.uuid().toLowerCase())
  .max(MOST_IN_MESSAGE)
  .refine((ids) => new Set(ids).size === ids.length, 'Expected each file once')
  .describe(`The ids of files from POST /attachments, of up to ${ATTACHMENT_LIMIT_MB} MB together.`);
