import { z } from 'zod';
import { type Deletion, deletionSchema } from '../../core/deletions/deletion.js';
import { type Deleting, deleteAsPreviewed, previewDeletion } from '../../core/deletions/preview.js';
import { type Call, route, type TypedRoute } from '../http/route.js';

const confirmationQuery = z.strictObject({
  confirmation: z
    .string()
    .max(100)
    .optional()
    .describe(
      'The value from the preview. The request then returns 409 if different campaigns, dossiers or lists would be deleted.',
    ),
});

export const previewsDeletion = {
  method: 'GET',
  needs: 'write',
  data: z.object({ deletion: deletionSchema }),
} as const;

interface DeletionDefinition<Path, Params, Result, Data> {
  path: Path;
  name: string;
  summary: string;
  description?: string;
  params: z.ZodType<Params>;
  data: z.ZodType<Data>;
  /** Finds what the path names, and gives the transaction that deletes it. */
  prepare(call: Call<Params>): Promise<Deleting<Result>>;
  /** Runs after the commit, and so never for a preview. */
  reply(call: Call<Params>, result: Result): NoInfer<Data> | Promise<NoInfer<Data>>;
}

/** For a deletion that takes more than the one thing that it names: its route, and beside it the route of its preview. */
export function deletionRoutes<const Path extends string, Params, Result, Data>({
  prepare,
  reply,
  ...definition
}: DeletionDefinition<Path, Params, Result, Data>): [
  TypedRoute<`DELETE ${Path}`, z.input<typeof confirmationQuery>, unknown, Data>,
  TypedRoute<`GET ${Path}/deletion`, unknown, unknown, { deletion: Deletion }>,
] {
  const { path, name, params } = definition;
  return [
    route({
      ...definition,
      method: 'DELETE',
      query: confirmationQuery,
      handle: async (call) =>
        reply(
          call,
          await deleteAsPreviewed(call.store, call.reach, call.query.confirmation, await prepare(call)),
        ),
    }),
    route({
      ...previewsDeletion,
      path: `${path}/deletion` as const,
      name: `${name}Preview`,
      summary: `Show exactly what DELETE ${path.replace(/:(\w+)/g, '{$1}')} would remove. Nothing is changed.`,
      params,
      handle: async (call) => ({
        deletion: await previewDeletion(call.store, call.reach, await prepare(call)),
      }),
    }),
  ];
}
