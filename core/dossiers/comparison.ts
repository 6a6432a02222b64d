import { z } from 'zod';
import type { Download } from '../files/download.js';
import { bySeq, columnsNamed, type Format, pagesOf, tabular } from '../files/tabular.js';
import { getJob, type Job } from '../jobs/store/jobs.js';
import type { Db } from '../store/database.js';
import type { Page, PageQuery } from '../store/paging.js';
import { type Dossier, dossierSchema, type Section } from './dossier.js';
import { readDossier } from './read.js';
import { wasRead } from './sections.js';
import { findEarlierBuilds } from './store/history.js';
import { type DossierFilter, listLatestDossiers } from './store/latest.js';
import { firstToCall, pathOf } from './wording.js';

const text = z.string().nullable();
const figure = z.number().nullable();
const sectionStatus = dossierSchema.shape.people.shape.status;

/** One row of the comparison. A figure that was not read is null, and one from a partial section is a lower bound. */
export const comparedCompanySchema = z.object({
  name: text,
  companyId: text,
  linkedinUrl: text,
  website: text,
  industry: text,
  headquarters: text,
  staffCount: figure,
  staffChange: figure.describe('The change since the previous dossier.'),
  openJobs: figure,
  jobsLast30Days: figure,
  peopleSeen: figure,
  leaders: figure,
  connections: figure,
  secondDegree: figure,
  contactName: text.describe('The most senior leader with a warm path, or else the most senior.'),
  contactTitle: text,
  contactUrl: text,
  contactPath: text.describe('How you reach them, such as "Through Ilse Varnholt".'),
  status: dossierSchema.shape.status,
  jobsStatus: sectionStatus,
  peopleStatus: sectionStatus,
  warmPathsStatus: sectionStatus,
  asOf: z.string(),
  peopleAsOf: text.describe('Earlier than `asOf` if the latest dossier did not read the people.'),
  dossierId: z.string(),
});
export type ComparedCompany = z.infer<typeof comparedCompanySchema>;

/** Compiling a dossier reads all of its people, so a download takes few at a time. */
const DOWNLOAD_PAGE = 25;

const ifRead = (section: Section, count: number): number | null => (wasRead(section) ? count : null);

/** A quick dossier, or one whose search failed, leaves the people as the last one before it saw them. */
async function withPeople(db: Db, dossier: Dossier): Promise<Dossier> {
  const [earlier] = wasRead(dossier.people) ? [] : await findEarlierBuilds(db, dossier.id, 'people', 1);
  return earlier ? readDossier(db, await getJob(db, earlier.id)) : dossier;
}

async function rowOf(db: Db, job: Job): Promise<ComparedCompany> {
  const latest = await readDossier(db, job);
  const { company, jobs, changes } = latest;
  const staffed = await withPeople(db, latest);
  const { people, leaders, warmPaths } = staffed;
  const contact = firstToCall(staffed);
  return {
    name: company?.name ?? null,
    companyId: company?.companyId ?? null,
    linkedinUrl: company && `https://www.linkedin.com/company/${company.companyId}`,
    website: company?.website ?? null,
    industry: company?.industries.join(', ') || null,
    headquarters: company?.headquarters ?? null,
    staffCount: company?.staffCount ?? null,
    staffChange: changes?.headCount ? changes.headCount.after - changes.headCount.before : null,
    openJobs: ifRead(jobs, jobs.total),
    jobsLast30Days: ifRead(jobs, jobs.last30Days),
    peopleSeen: ifRead(people, people.visible),
    leaders: ifRead(leaders, leaders.total),
    connections: ifRead(warmPaths, warmPaths.connections.length),
    secondDegree: ifRead(warmPaths, warmPaths.secondDegreeTotal),
    contactName: contact?.name ?? null,
    contactTitle: contact?.title ?? null,
    contactUrl: contact?.profileUrl ?? null,
    contactPath: (contact && pathOf(contact)) || null,
    status: latest.status,
    jobsStatus: jobs.status,
    peopleStatus: people.status,
    warmPathsStatus: warmPaths.status,
    asOf: latest.asOf,
    peopleAsOf: wasRead(people) ? staffed.asOf : null,
    dossierId: latest.id,
  };
}

/** One row for each company's latest dossier. */
export async function compareCompanies(
  db: Db,
  filter: DossierFilter,
  page: PageQuery,
): Promise<Page<ComparedCompany>> {
  const { rows: jobs, nextCursor } = await listLatestDossiers(db, filter, page);
  const rows: ComparedCompany[] = [];
  for (const job of jobs) rows.push(await rowOf(db, job));
  return { rows, nextCursor };
}

export function comparisonTable(db: Db, filter: DossierFilter, format: Format): Download {
  const columns = columnsNamed<ComparedCompany>(...comparedCompanySchema.keyof().options);
  const pages = pagesOf((page) => compareCompanies(db, filter, bySeq({ ...page, limit: DOWNLOAD_PAGE })));
  return tabular('dossiers', format, columns, pages);
}
