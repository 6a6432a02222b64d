import { z } from 'zod';

const effectSchema = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('status'),
    status: z.int().min(200).max(999),
    body: z.unknown().optional(),
    headers: z.record(z.string(), z.string()).optional(),
  }),
  z.strictObject({ type: z.literal('delay'), ms: z.int().min(0).max(120_000) }),
  z.strictObject({ type: z.literal('set_cookie'), name: z.string(), value: z.string() }),
  z.strictObject({
    type: z.enum([
      'reset',
      'lose_answer',
      'retired',
      'malformed',
      'null_section',
      'graphql_error',
      'needs_inline',
      'search_limit',
      'quiet_search_limit',
      'own_place',
      'empty_page',
      'short_page',
      'self_redirect',
    ]),
  }),
]);
export type Effect = z.infer<typeof effectSchema>;

export const faultSchema = z.strictObject({
  viewer: z.string().optional(),
  operation: z.string().optional(),
  subject: z.string().optional(),
  urlIncludes: z.string().optional(),
  skip: z.int().min(0).default(0),
  times: z.union([z.int().min(1), z.literal('always')]).default(1),
  effect: effectSchema,
});
export type Fault = z.infer<typeof faultSchema>;

/** Uses up one turn of the first fault that fits the request. */
export function takeFault(
  faults: Fault[],
  request: { viewer: string | null; operation: string; subject: string | null; url: string },
): Effect | undefined {
  for (const fault of faults) {
    const fits = (['viewer', 'operation', 'subject'] as const).every(
      (key) => fault[key] === undefined || fault[key] === request[key],
    );
    if (!fits || fault.times === 0 || !request.url.includes(fault.urlIncludes ?? '') || fault.skip-- > 0)
      continue;
    if (fault.times !== 'always') fault.times--;
    return fault.effect;
  }
  return undefined;
}
