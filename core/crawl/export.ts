import type { Download } from '../files/download.js';
import { bySeq, columnsNamed, type Format, pagesOf, tabular } from '../files/tabular.js';
import type { Job } from '../jobs/store/jobs.js';
import { profileUrl } from '../people/person.js';
import { REMARK_COLUMNS } from '../people/remarks.js';
import type { Db } from '../store/database.js';
import { reasonOf } from './crawl.js';
import { type EntryFilter, listEntries } from './store/entries.js';

export function crawlTable(db: Db, job: Job, filter: EntryFilter, format: Format): Download {
  const pages = pagesOf(async (page) => {
    const { rows, nextCursor } = await listEntries(db, job.id, filter, bySeq(page));
    return {
      nextCursor,
      rows: rows.map(({ seq: _seq, jobId: _jobId, connectionsStart: _start, ...entry }) => ({
        ...entry,
        profileUrl: profileUrl(entry),
        reason: reasonOf(entry),
      })),
    };
  });
  return tabular(
    job.name ?? 'crawl',
    format,
    columnsNamed(
      'profileUrl',
      'firstName',
      'lastName',
      'headline',
      'location',
      'state',
      'lead',
      'score',
      'depth',
      'source',
      ...REMARK_COLUMNS,
      'reason',
    ),
    pages,
  );
}
