import type { Generated } from 'kysely';
import type { Degree } from '../../people/person.js';
import type { Json, Listed, Owned } from '../../store/columns.js';
import type { DossierInput, Findings } from '../dossier.js';
import type { Seniority } from '../seniority.js';
import type { JobFunction } from '../titles.js';

export interface ResearchTables {
  dossiers: {
    jobId: string;
    tenantId: string;
    companyId: string | null;
    previousId: string | null;
    findings: Json<Findings>;
  };
  dossierPeople: Listed & {
    dossierId: string;
    personId: string;
    title: string | null;
    location: string | null;
    degree: Degree;
    seniority: Seniority;
    jobFunction: JobFunction;
    /** The last two are for leaders of the previous dossier. Only their own profile can show that they `left`. */
    standing: 'seen' | 'not_seen' | 'left';
    lookedUp: Generated<boolean>;
  };
  dossierSchedules: Owned & {
    accountId: string;
    every: string;
    input: Json<DossierInput>;
    lastJobId: string | null;
    isPaused: Generated<boolean>;
  };
  /** An edge of a connection map. With no `throughId`, the person is the account's own connection. */
  acquaintances: Listed & { jobId: string; personId: string; throughId: string | null };
  /** Someone who was erased by one id, until LinkedIn has told their others. */
  pendingErasures: Owned & { sealedPerson: string };
  erased: { tenantId: string; hash: string };
  /** What outlasts deleted messages and campaigns, so that nobody is written to because their reply was purged. */
  contactMarks: {
    personId: string;
    kind: 'replied' | 'approached' | 'wrote_in_group' | 'group_seen';
    at: Date;
  };
}
