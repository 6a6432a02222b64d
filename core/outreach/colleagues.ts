import type { LeadFacts } from '../lists/lead.js';
import { type Employment, presentEmployers } from '../people/company-bans.js';
import { findEmployments } from '../people/store/do-not-contact.js';
import type { Db } from '../store/database.js';
import type { Tx } from '../store/store.js';
import { cleanCompany } from '../wording/company.js';
import { companyInHeadline } from '../wording/headline.js';
import { mainPosition } from '../wording/main-position.js';
import { companyKeys } from '../wording/same-company.js';
import type { LeadReason, OutreachSettings } from './outreach.js';
import { type Colleague, findApproached, findColleagues, saveCompanyKeys } from './store/colleagues.js';
import type { Lead } from './store/leads.js';

// The rules that a campaign has about people at one company.

interface Employee {
  personId: string;
  facts: LeadFacts;
  lead?: Lead;
}

const BATCH = 1000;

export function goesByCompany({ maxPerCompany, stopCompanyOnReply }: OutreachSettings): boolean {
  return Boolean(maxPerCompany || stopCompanyOnReply);
}

/** The keys of their main job's company, and of the list's unless they have left it. "Self-employed" and the like is no company. */
function employersOf(facts: LeadFacts, { headline, positions }: Employment): string[][] {
  const main = mainPosition({ headline, positions });
  const jobs = positions.filter((position) => position === main || !position.current);
  const inHeadline = positions.length > 0 || facts.company ? [] : [{ names: [companyInHeadline(headline)] }];
  return [...presentEmployers({ headline: null, positions: jobs, rows: [facts] }), ...inHeadline]
    .filter(({ names }) => !names.some((name) => name && !cleanCompany(name)))
    .map(companyKeys);
}

async function findEmployers(db: Db, people: readonly Employee[]): Promise<Map<string, string[][]>> {
  const facts = new Map(people.map((one) => [one.personId, one.facts]));
  const employments = await findEmployments(db, [...facts.keys()]);
  return new Map(employments.map((one) => [one.id, employersOf(facts.get(one.id) as LeadFacts, one)]));
}

export async function companyKeysOf(db: Db, lead: Lead): Promise<string[]> {
  return [...(await findEmployers(db, [lead])).values()].flat(2);
}

/** For a campaign that begins to go by company after it has approached people. */
export async function noteCompanies(tx: Tx, campaignId: string): Promise<void> {
  const approached = await findApproached(tx.db, campaignId);
  for (let from = 0; from < approached.length; from += BATCH) {
    const leads = approached.slice(from, from + BATCH);
    const employers = await findEmployers(tx.db, leads);
    await saveCompanyKeys(
      tx,
      leads.map(({ id, personId }) => ({ id, keys: employers.get(personId)?.flat() ?? [] })),
    );
  }
}

/** People by their companies' keys. */
export class Colleagues {
  readonly #byKey = new Map<string, Map<string, Colleague>>();

  add(colleague: Colleague): void {
    for (const key of colleague.companyKeys)
      this.#byKey.set(key, (this.#byKey.get(key) ?? new Map()).set(colleague.personId, colleague));
  }

  at(keys: readonly string[], except: string): Colleague[] {
    const found = new Map(keys.flatMap((key) => [...(this.#byKey.get(key) ?? [])]));
    found.delete(except);
    return [...found.values()];
  }
}

/** With `expected`, as in a preview, each who may be approached counts against those after them. */
export async function findCompanyObstacles(
  db: Db,
  {
    campaignId,
    settings,
    expected,
  }: { campaignId: string | null; settings: OutreachSettings; expected?: Colleagues },
  people: readonly Employee[],
): Promise<Map<string, LeadReason>> {
  const obstacles = new Map<string, LeadReason>();
  if (!goesByCompany(settings) || people.length === 0) return obstacles;
  const { maxPerCompany, stopCompanyOnReply } = settings;
  const [employers, known] = [await findEmployers(db, people), expected ?? new Colleagues()];
  if (campaignId)
    for (const one of await findColleagues(db, campaignId, [...employers.values()].flat(2))) known.add(one);
  for (const { personId, lead } of people) {
    const own = employers.get(personId) ?? [];
    const staffs = own.map((keys) => known.at(keys, personId));
    if (
      stopCompanyOnReply &&
      staffs.flat().some(({ repliedAt }) => Number(repliedAt) > Number(lead?.resumedAt ?? 0))
    )
      obstacles.set(personId, 'colleague_replied');
    else if (lead?.contactedAt) continue;
    else if (maxPerCompany && staffs.some(({ length }) => length >= maxPerCompany))
      obstacles.set(personId, 'company_limit');
    else if (maxPerCompany) expected?.add({ personId, companyKeys: own.flat(), repliedAt: null });
  }
  return obstacles;
}
