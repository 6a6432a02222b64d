import { z } from 'zod';
import { AndanteError, fixOf, HINT_PAGES, notFound, type Problem } from '../../core/errors.js';
import { parsePersonAddress } from '../../core/people/address.js';
import { externalIdIn } from '../../core/people/external-ids.js';
import type { PersonKey } from '../../core/people/store/people.js';

export const idParams = z.object({ id: z.guid('Expected an id in the form of a UUID') });

export const isId = (value: unknown): value is string => idParams.shape.id.safeParse(value).success;

export const nameSchema = z.string().trim().min(1).max(200);

export const userIdSchema = z
  .string()
  .regex(/^\w[\w.@+:|-]{0,127}$/, 'Expected up to 128 letters, digits and . _ @ + : | -');

export const headersSchema = z.object({
  'x-user-id': userIdSchema
    .optional()
    .describe("The LinkedIn account's `userId`. Optional if the API key has only one account."),
  'idempotency-key': z
    .string()
    .min(1)
    .max(255)
    .optional()
    .describe(
      'Makes a retry safe. A request with the same key and body returns the first result, and does nothing again.',
    ),
});

export const accountFilter = {
  userId: userIdSchema.optional().describe('Only this account. `X-User-Id` does the same.'),
};

export const wordsQuery = z
  .string()
  .max(200)
  .optional()
  .describe('Words that must all occur. Case and accents are ignored.');

export const personParam = z
  .string()
  .describe('Their personId, any LinkedIn id or percent-encoded URL, or `external:ID`.');

export function personRefOf(id: string): PersonKey {
  const externalId = externalIdIn(id);
  if (externalId !== undefined) return { externalId };
  return idParams.safeParse({ id }).data ?? parsePersonAddress(id);
}

export const withQuery = z.enum(['profile']).optional().describe("Adds each lead's stored profile.");

export const flag = z.stringbool();

export const problemSchema = z
  .object({
    message: z.string().describe('The cause.'),
    code: z.string(),
    statusCode: z.number(),
    retryable: z.boolean(),
    action: z.string().describe('The fix.'),
    hint: z
      .object({
        text: z.string().nullable().describe('Null if there is nothing to say beyond the cause.'),
        page: z.enum(HINT_PAGES).optional().describe('The dashboard page on which to apply the fix.'),
      })
      .optional()
      .describe('What to show a person instead of an `action` that is written for programs.'),
    choices: z
      .array(z.object({ id: z.string(), name: z.string(), detail: z.string().nullish() }))
      .optional()
      .describe('The candidates for an ambiguous name. Repeat the request with the id of one.'),
    fields: z
      .record(z.string(), z.string())
      .optional()
      .describe(
        'A message for each invalid field, by its path, such as `steps.0.note`. Show it beside the field in a form.',
      ),
  })
  .meta({ title: 'Problem' });

export function envelopeOf(data: z.ZodType): z.ZodType {
  return z.object({
    success: z.boolean(),
    statusCode: z.number(),
    message: z.string(),
    data,
    errors: z.array(problemSchema),
  });
}

/** Turns a row that was not found into a 404. */
export async function found<T>(lookup: Promise<T | undefined>, thing: string, listRoute: string): Promise<T> {
  const row = await lookup;
  if (row === undefined) throw notFound(thing, listRoute);
  return row;
}

export function errorOf(problem: Problem): AndanteError {
  return new AndanteError(problem.code, problem.message, fixOf(problem));
}
