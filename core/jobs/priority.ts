import type { Priority } from '@temporalio/common';
import type { JobKind } from './job.js';

/** Temporal's priority keys run from 1, which goes first, to 5. */
const PRIORITY_KEYS = { direct: 1, normal: 3, background: 5 } as const;

export type Urgency = keyof typeof PRIORITY_KEYS;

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

/**
 * Decides whose tasks the workers take first when they are behind. Within one urgency, tenants get equal shares. A server that
 * lacks priority or fairness ignores the keys, and no promise rests on them.
 */
export function priorityOf(urgency: Urgency, tenantId: string): Priority {
  return { priorityKey: PRIORITY_KEYS[urgency], fairnessKey: tenantId };
}
