import { foldText } from '../text.js';
import { titleInHeadline } from '../wording/headline.js';
import { mayBeSameCompany } from '../wording/same-company.js';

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

/** The present role in a headline, at this company if it names several, without the employer and the slogans. */
export function titleIn(headline: string | null, company?: string): string | null {
  return (
    titleInHeadline(headline, (employer) => mayBeSameCompany({ names: [employer] }, { names: [company] })) ??
    null
  );
}

export function functionOf(title: string | null): JobFunction {
  const text = foldText(title ?? '');
  return FUNCTION_RULES.find(([, rule]) => rule.test(text))?.[0] ?? 'Other';
}
