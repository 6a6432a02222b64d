import { z } from 'zod';
import { companyBy } from './control-companies.js';
import { command, memberBy } from './http/command.js';
import { EMPLOYERS, findCompany } from './world/companies.js';

/** What happens in the world while a schedule watches it. */
export const NEWS_COMMANDS = {
  /** Without a company, they move to another employer. */
  changeJob: command(
    z.strictObject({ id: z.string(), company: z.string().optional(), title: z.string().optional() }),
    (state, input) => {
      const member = memberBy(state, input.id);
      const before = { title: member.title, company: member.company };
      const place = EMPLOYERS.findIndex(({ id }) => id === member.company.id);
      const company = companyBy(input.company ?? EMPLOYERS[(place + 1) % EMPLOYERS.length]?.id ?? '');
      const after = { title: input.title ?? member.title, company };
      state.commit({ type: 'change_job', member: member.index, ...after, at: state.now() });
      return { before, after };
    },
  ),
  /** Only the positions on profiles show the new name. */
  renameCompany: command(
    z.strictObject({ company: z.string(), name: z.string() }),
    (state, { company, name }) => state.commit({ type: 'rename_company', id: companyBy(company).id, name }),
  ),
  /** The author is a member or a company. A new post has no responses. */
  addPost: command(
    z.strictObject({
      author: z.string(),
      text: z.string().default('We have news.'),
      at: z.int().min(0).optional(),
    }),
    (state, { author: given, text, at = state.nextMoment() }) => {
      const author = findCompany(given)?.id ?? memberBy(state, given).memberId;
      // A post's id begins with its time.
      const id = String(BigInt(at) << 22n);
      state.commit({ type: 'post', post: { author, id, text } });
      return { id, url: `https://www.linkedin.com/feed/update/urn:li:activity:${id}/` };
    },
  ),
  /** Without a comment, it is a reaction. */
  respond: command(
    z.strictObject({ post: z.string().regex(/^\d+$/), member: z.string(), comment: z.string().optional() }),
    (state, { member, ...response }) =>
      state.commit({ type: 'respond', response: { ...response, member: memberBy(state, member).index } }),
  ),
};
