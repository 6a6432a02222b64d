import { z } from 'zod';
import { jobChangeSchema } from '../../core/people/job-change.js';
import { aboutPersonSchema } from '../../core/people/person.js';
import { aboutPerson, findPeopleOf } from '../../core/people/store/people.js';
import { nextCursor, pageQuery } from '../../core/schemas.js';
import { listJobChanges } from '../../core/watches/store/job-changes.js';
import { route } from '../http/route.js';
import { getList } from '../lists/routes.js';

export const watchRoutes = [
  route({
    method: 'GET',
    path: '/job-changes',
    name: 'listJobChanges',
    summary: 'List the people whose main job has changed, newest first',
    description: 'Andante checks for a job change whenever it reads a profile that it has stored before.',
    query: pageQuery.extend({ listId: z.guid().optional().describe('Only the people on this list.') }),
    data: z.object({
      jobChanges: z.array(jobChangeSchema.extend({ id: z.string(), person: aboutPersonSchema })),
      nextCursor,
    }),
    async handle(call) {
      const { store, tenant, query } = call;
      const listId = query.listId && (await getList(call, query.listId)).id;
      const { rows, nextCursor } = await listJobChanges(store.db, tenant.id, { listId }, query);
      const people = await findPeopleOf(store.db, 'jobChanges', rows);
      const jobChanges = rows.flatMap((change) => {
        const person = people.get(change.id);
        return person ? { ...change, person: aboutPerson(person) } : [];
      });
      return { jobChanges, nextCursor };
    },
  }),
];
