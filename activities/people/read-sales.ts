import { AndanteError } from '../../core/errors.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { unlessRefused } from './read-profile.js';

const NO_SEAT = new AndanteError(
  'no_sales_navigator',
  'Sales Navigator does not let this account in: it has no seat, or its cookies lack li_a.',
  'If it has a seat, open linkedin.com/sales in the browser, then post all its cookies again.',
);

export async function withSeat<T>(linkedin: LinkedIn, read: Promise<T>): Promise<T> {
  const answer = await unlessRefused(
    linkedin,
    read.then((value) => ({ value })),
  );
  if (!answer) throw NO_SEAT;
  return answer.value;
}
