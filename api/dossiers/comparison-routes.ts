import { z } from 'zod';
import { compareCompanies, comparedCompanySchema, comparisonTable } from '../../core/dossiers/comparison.js';
import { MOST_COMPANIES } from '../../core/dossiers/create.js';
import { formatQuery } from '../../core/files/tabular.js';
import { nextCursor, pageQuery } from '../../core/schemas.js';
import { route } from '../http/route.js';
import { isId } from '../http/schemas.js';

const ids = z
  .string()
  .refine((text) => text.split(',').every(isId), 'Expected the ids of dossiers, with commas between them')
  .optional()
  .describe('Only these dossiers, with commas between their ids.');

export const comparisonRoutes = [
  route({
    method: 'GET',
    path: '/dossiers/comparison',
    name: 'compareDossiers',
    summary: "Compare companies, with one row for each company's latest dossier",
    query: pageQuery.extend({ limit: z.coerce.number().int().min(1).max(MOST_COMPANIES).default(50), ids }),
    data: z.object({ companies: z.array(comparedCompanySchema), nextCursor }),
    async handle({ store, reach, query }) {
      const filter = { ...reach, ids: query.ids?.split(',') };
      const { rows, nextCursor } = await compareCompanies(store.db, filter, query);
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
    handle: async ({ store, reach, query }) =>
      comparisonTable(store.db, { ...reach, ids: query.ids?.split(',') }, query.format),
  }),
];
