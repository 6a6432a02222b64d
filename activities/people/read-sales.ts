import { AndanteError } from '../../core/errors.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { unlessRefused } from './read-profile.js';

const NO_SEAT = new AndanteError(
  'no_sales_navigator',
  'Sales Navigator denied access. The account has no seat, or its cookies do not include li_a.',
  'If the account has a seat, open linkedin.com/sales in the browser. Then connect the account again with all its cookies.',
);

export async function withSeat<T>(linkedin: LinkedIn, read: Promise<T>): Promise<T> {
  const answer = await unlessRefused(
    linkedin,
    read.then((value) => ({ value })),
  );
  if (!answer) throw NO_SEAT;
  return answer.value;
}
