import { expect, test } from 'vitest';
import { companyInHeadline } from '../../../core/wording/headline.js';

test.each([
  ['Ehem. CFO bei Fennrode | Beraterin bei Velmora', 'Velmora'],
  ['Previously - Buyer at Tarnwick', undefined],
  ['Formerly 👉 @Tarnwick | Buyer @Velmora', 'Velmora'],
  ['Past: CFO at Tarnwick, COO at Nimbrel', undefined],
  ['Past: CFO at Tarnwick, now COO at Nimbrel', 'Nimbrel'],
  ['Prev. @Tarnwick, CTO @Velmora', 'Velmora'],
  ['Founder of @Velmora', 'Velmora'],
  ['Retired | Driver at Velmora', 'Velmora'],
  ['Designer @Velmora @Nimbrel', 'Velmora'],
  ['Stay at Home Mum', undefined],
  ['Mentor to At Risk Youth', undefined],
  ['Leadership At Its Finest', undefined],
  ['Cashier at Home Harbour', 'Home Harbour'],
  ['Buyer At Velmora', 'Velmora'],
  ['Marketing At Velmora', 'Velmora'],
  ['Sales Director, Velmora Ltd', 'Velmora Ltd'],
  // A firm, a town and a product look alike here.
  ['Sales Director, Velmora', undefined],
  ['Sales Director, Leeds', undefined],
  ['Product Manager, Checkout', undefined],
])('the employer in "%s" is %s', (headline, employer) => {
  expect(companyInHeadline(headline)).toBe(employer);
});
