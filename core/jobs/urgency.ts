import type { Urgency } from '../priority.js';
import type { JobKind } from './job.js';

/** Someone is waiting for the response to a `direct` call. A lead must have its campaign's urgency, since a child inherits it. */
export const URGENCY_OF: Record<JobKind, Urgency> = {
  session: 'direct',
  action: 'direct',
  profile: 'direct',
  search: 'direct',
  invitations: 'direct',
  connections: 'direct',
  posts: 'direct',
  company: 'direct',
  company_search: 'direct',
  job_search: 'direct',
  job_posting: 'direct',
  typeahead: 'direct',
  sales_saved: 'direct',
  outreach: 'normal',
  lead: 'normal',
  own_connections: 'normal',
  ban_lookup: 'normal',
  sync: 'normal',
  diagnosis: 'normal',
  inbox: 'background',
  crawl: 'background',
  people_search: 'background',
  sales_search: 'background',
  post_responders: 'background',
  employees: 'background',
  connection_map: 'background',
  profiles: 'background',
  dossier: 'background',
};
