import { z } from 'zod';

export const cursorSchema = z
  .string()
  .regex(
    /^\d{1,15}$/,
    'Expected the nextCursor or pollCursor of an earlier response. Leave it out of the first request',
  )
  .transform(Number)
  .optional();

export const pageQuery = z.strictObject({
  limit: z.coerce.number().int().min(1).max(1000).default(50),
  cursor: cursorSchema,
});

export const timePageQuery = pageQuery.extend({
  cursor: z
    .string()
    .regex(
      /^\d{1,14}-\d{1,15}$/,
      'Expected the nextCursor of an earlier response. Leave it out of the first request',
    )
    .transform((text) => text.split('-').map(Number) as [number, number])
    .optional(),
});

export const nextCursor = z
  .string()
  .nullable()
  .describe('Pass it as `cursor` for the next page; null on the last.');

/** A stored `Date`, which JSON writes in ISO form. */
export const timestamp = z.date();
