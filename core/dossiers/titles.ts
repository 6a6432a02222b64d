import { foldText } from '../text.js';

/** The first that fits counts, so a vice president is no president. */
const SENIORITY_RULES = [
  [
    'junior',
    /\b(intern|trainee|junior|student|apprentice|assistant to|(executive|personal) assistant|founder'?s (associate|office))\b/,
  ],
  ['vp', /\b(vice[ -]president|[sea]?vp)\b/],
  ['director', /\bchief of staff\b/],
  [
    'executive',
    /\b((co-?)?founder|c(e|t|f|o|m|i|r|p|hr|is)o|chief .*officer|president|managing (director|partner)|geschaftsfuhrer(in)?|chair(man|woman)?)\b|^owner\b/,
  ],
  ['director', /\b(director|head of|general manager)\b/],
  [
    'manager',
    /(?<!product |account |project |program |success |community )\bmanager\b|\b(team lead|supervisor)\b/,
  ],
  ['senior', /\b(senior|sr|lead|principal|staff)\b/],
] as const;

export const SENIORITIES = ['executive', 'vp', 'director', 'manager', 'senior', 'staff', 'junior'] as const;
export type Seniority = (typeof SENIORITIES)[number];
export const LEADING: readonly Seniority[] = ['executive', 'vp', 'director'];

const FUNCTION_RULES = [
  ['Sales', /\b(sales|account (executive|manager)|business development|revenue|cro|[sb]dr|partnerships)\b/],
  ['People', /\b(recruit\w*|talent|people|hr|human resources|chro)\b/],
  ['Design', /\b(design\w*|ux|ui)\b/],
  ['Marketing', /\b(marketing|growth|brand|content|communications|cmo)\b/],
  ['Product', /\b(product|cpo)\b/],
  ['Engineering', /\b(engineer\w*|developer|software|devops|architect|cto|technology|data scien\w*|qa)\b/],
  ['Customers', /\b(customer|support|success)\b/],
  ['Finance', /\b(financ\w*|account(ant|ing)|controller|cfo)\b/],
  ['Legal', /\b(legal|counsel|compliance|lawyer)\b/],
  ['IT', /\b(it|security|cio|ciso|administrator)\b/],
  ['Operations', /\b(operat\w*|logistics|supply|procurement|coo|planner)\b/],
  ['Leadership', /\b((co-?)?founder|ceo|chief executive|president|managing director)\b/],
] as const;

export type JobFunction = (typeof FUNCTION_RULES)[number][0] | 'Other';

/** The present role in a headline, without the employer, the slogans and any former role. */
export function titleIn(headline: string | null): string | null {
  const parts = (headline ?? '').split(/[|·•]/).map((part) => part.split(/\sat\s|@/)[0]?.trim() ?? '');
  return parts.find((part) => part && !/^(ex|former|formerly|previously|aspiring)\b/i.test(part)) ?? null;
}

export function seniorityOf(title: string | null): Seniority {
  const text = foldText(title ?? '');
  return SENIORITY_RULES.find(([, rule]) => rule.test(text))?.[0] ?? 'staff';
}

export function functionOf(title: string | null): JobFunction {
  const text = foldText(title ?? '');
  return FUNCTION_RULES.find(([, rule]) => rule.test(text))?.[0] ?? 'Other';
}
