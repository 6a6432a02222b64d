import { createHash } from 'node:crypto';
import { z } from 'zod';
import {
  type CompanyRef,
  companyRefIn,
  LONGEST_COMPANY_NAME,
  labelOf,
  notACompany,
} from '../companies/company.js';
import { endJob } from '../jobs/ending.js';
import { createJob } from '../jobs/start.js';
import { lockJob } from '../jobs/store/jobs.js';
import type { Tx } from '../store/store.js';
import { foldText } from '../text.js';
import { newCensus } from './census.js';
import {
  type DossierInput,
  type DossierSettings,
  dossierSettingsSchema,
  type Findings,
  PARTS_OF,
} from './dossier.js';

export const MOST_COMPANIES = 200;
/** More lookups than these would be a burst outside working hours, and would delay the account's other direct calls. */
const MOST_LOOKED_UP_AT_ONCE = 10;

const given = z.string().max(2000);

export const dossierRequestSchema = dossierSettingsSchema.extend({
  company: z
    .union([given, z.array(given).min(1).max(MOST_COMPANIES)])
    .optional()
    .describe("A name, a website, or a LinkedIn page's URL, slug or id, or a list of them."),
});

/** A company as a user typed it, or one that has been read already. `name` is what its dossier is called until it is identified. */
export type GivenCompany = string | { ref: CompanyRef; name: string };

type Owner = { id: string; tenantId: string };

async function createDossier(
  tx: Tx,
  id: string,
  { id: accountId, tenantId }: Owner,
  input: DossierInput,
  { name = labelOf(input.company), isLookedUpAtOnce = false }: { name?: string; isLookedUpAtOnce?: boolean },
): Promise<void> {
  await createJob(tx, {
    id,
    tenantId,
    accountId,
    kind: 'dossier',
    name,
    input,
    total: PARTS_OF[input.scope].length,
    emitsEndEvent: true,
    summary: 'Compile a company dossier',
  });
  const findings: Findings = {
    company: null,
    isLookedUpAtOnce,
    census: newCensus(),
    openings: { items: [], total: null, nextStart: 0 },
    posts: null,
    errors: {},
  };
  await tx.db
    .insertInto('dossiers')
    .values({ jobId: id, tenantId, findings: JSON.stringify(findings) })
    .execute();
}

/** Made from the request's own id, so that a repeated request names the same jobs. */
export function idOfNth(id: string, index: number): string {
  return index === 0
    ? id
    : id.slice(0, 24) + createHash('sha256').update(`${id} ${index}`).digest('hex').slice(0, 12);
}

const refOf = (company: GivenCompany): CompanyRef | undefined =>
  typeof company === 'string' ? companyRefIn(company) : company.ref;

/** Capitals, full stops and commas do not make a name another one. */
function keyOf(company: GivenCompany): string {
  const ref = refOf(company);
  if (!ref?.companyName) return JSON.stringify(ref ?? company);
  return foldText(ref.companyName)
    .replace(/[\s.,]+/g, ' ')
    .trim();
}

/** The id of each company's dossier. A company that is given twice has one dossier. */
export function dossierIdsFor(id: string, companies: readonly GivenCompany[]): string[] {
  const keys = companies.map(keyOf);
  return keys.map((key) => idOfNth(id, keys.indexOf(key)));
}

/** It is stored like any other that was not found, so that it is listed with its reason. */
async function createFailedDossier(
  tx: Tx,
  id: string,
  account: Owner,
  settings: DossierSettings,
  text: string,
): Promise<void> {
  const companyName = text.trim().slice(0, LONGEST_COMPANY_NAME).toWellFormed();
  await createDossier(
    tx,
    id,
    account,
    { ...settings, company: { companyName } },
    { name: companyName || '(empty)' },
  );
  await endJob(tx, await lockJob(tx, id), { status: 'failed', error: notACompany(text).toProblem() });
}

/**
 * Queues a dossier for each company, and returns their ids in the order given. The first is `id`. The account's queue runs them one
 * after another. A text that cannot be a company fails its own dossier and no other.
 */
export async function createDossiers(
  tx: Tx,
  account: Owner,
  request: {
    id: string;
    companies: readonly GivenCompany[];
    settings: DossierSettings;
    name?: string;
    isByHand?: boolean;
  },
): Promise<string[]> {
  const { companies, settings } = request;
  const ids = dossierIdsFor(request.id, companies);
  const mayLookUpAtOnce = request.isByHand && companies.length <= MOST_LOOKED_UP_AT_ONCE;
  for (const [index, company] of companies.entries()) {
    const id = idOfNth(request.id, index);
    if (ids[index] !== id) continue;
    const ref = refOf(company);
    const name = typeof company === 'string' ? request.name : company.name;
    // A page's URL or id leaves no doubt, so its dossier waits for working hours from the start.
    const isLookedUpAtOnce = mayLookUpAtOnce && Boolean(ref?.companyName ?? ref?.companyWebsite);
    if (ref) await createDossier(tx, id, account, { ...settings, company: ref }, { name, isLookedUpAtOnce });
    else await createFailedDossier(tx, id, account, settings, String(company));
  }
  return ids;
}
