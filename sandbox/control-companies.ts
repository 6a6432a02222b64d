import { z } from 'zod';
import { command } from './http/command.js';
import { BadRequest } from './http/restli.js';
import { COMPANIES, type Company, findCompany } from './world/companies.js';

const ofCompany = z.strictObject({ company: z.string() });

export function companyBy(key: string): Company {
  const company = findCompany(key);
  if (!company) throw new BadRequest('The sandbox has no such company. The command `companies` lists them.');
  return company;
}

export const COMPANY_COMMANDS = {
  companies: command(z.strictObject({}), () => COMPANIES),
  company: command(ofCompany.extend({ viewer: z.string().optional() }), (state, input) => {
    const { world } = state;
    const [company, viewer] = [companyBy(input.company), world.find(input.viewer ?? '')];
    const staff = world
      .staffOf(company)
      .map((member) => ({ ...member, degree: viewer && world.degree(viewer, member) }));
    return {
      ...company,
      staff,
      openings: world.openingsOf(company, state.now()),
      posts: world.feed.postsOf(company.id, 12),
    };
  }),
  hire: command(
    ofCompany.extend({
      start: z.int().min(0),
      count: z.int().min(1).max(100_000).default(1),
      title: z.string().optional(),
    }),
    (state, { company, ...hired }) => state.commit({ type: 'hire', company: companyBy(company), ...hired }),
  ),
  postJob: command(ofCompany.extend({ title: z.string() }), (state, { company, title }) =>
    state.commit({
      type: 'post_job',
      opening: {
        id: String(state.now()),
        title,
        place: 0,
        listedAt: state.now(),
        company: companyBy(company),
      },
    }),
  ),
};
