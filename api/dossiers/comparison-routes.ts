import { z } from 'zod';
import { compareCompanies, comparedCompanySchema, comparisonTable } from '../../core/dossiers/comparison.js';
import { MOST_COMPANIES } from '../../core/dossiers/create.js';
import { type DossierFilter, findUnknownDossier } from '../../core/dossiers/store/latest.js';
import { notFound } from '../../core/errors.js';
import { formatQuery } from '../../core/files/tabular.js';
import { nextCursor, pageQuery } from '../../core/schemas.js';
import { type Call, route } from '../http/route.js';
import { isId } from '../http/schemas.js';

const ids = z
  .string()
  .refine((text) => text.split(',').every(isId), 'Expected the ids of dossiers, with commas between them')
  .optional()
  .describe('The ids of the dossiers to compare, separated by commas.');

/** A mistyped id would otherwise leave a company out of the table in silence. */
async function filterOf({ store, reach }: Call, given: string | undefined): Promise<DossierFilter> {
  const wanted = given?.split(',');
  const unknown = wanted && (await findUnknownDossier(store.db, reach, wanted));
  if (unknown) throw notFound(`dossier: ${unknown}`, '/api/dossiers').at('ids');
  return { ...reach, ids: wanted };
}

export const comparisonRoutes = [
  route({
    method: 'GET',
    path: '/dossiers/comparison',
    name: 'compareDossiers',
    summary: "Compare companies, with one row for each company's latest dossier",
    query: pageQuery.extend({ limit: z.coerce.number().int().min(1).max(MOST_COMPANIES).default(50), ids }),
    data: z.object({ companies: z.array(comparedCompanySchema), nextCursor }),
    async handle(call) {
      const { store, query } = call;
      const { rows, nextCursor } = await compareCompanies(store.db, await filterOf(call, query.ids), query);
      return { companies: rows, nextCursor };
    },
  }),
  route({
    method: 'GET',
    path: '/exports/dossiers',
    name: 'exportDossiers',
    summary: "Download a table with one row for each company's latest dossier",
    query: formatQuery.extend({ ids }),
    data: formatQuery.shape.format.unwrap().options,
    handle: async (call) =>
      comparisonTable(call.store.db, await filterOf(call, call.query.ids), call.query.format),
  }),
];
