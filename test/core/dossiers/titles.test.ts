import { expect, test } from 'vitest';
import { seniorityOf } from '../../../core/dossiers/seniority.js';
import { functionOf, titleIn } from '../../../core/dossiers/titles.js';

test.each([
  ['Co-Founder & CEO at Acme', 'executive', 'Leadership'],
  ['Chief Technology Officer @Acme | Hiring', 'executive', 'Engineering'],
  ['Geschäftsführerin', 'executive', 'Other'],
  ['Vice President, Sales', 'vp', 'Sales'],
  ['Head of Talent', 'director', 'People'],
  ['Chief of Staff to the CEO', 'director', 'Leadership'],
  ['Engineering Manager', 'manager', 'Engineering'],
  ['Senior Product Manager', 'senior', 'Product'],
  ['Account Executive', 'staff', 'Sales'],
  ['Product Owner', 'staff', 'Product'],
  ['Executive Assistant to the CFO', 'junior', 'Finance'],
  ['Ex-CEO | Recruiter at Founder Factory', 'staff', 'People'],
  [null, 'staff', 'Other'],
])('%s is %s in %s', (headline, seniority, jobFunction) => {
  expect([seniorityOf(titleIn(headline)), functionOf(titleIn(headline))]).toEqual([seniority, jobFunction]);
});
