import type { Download } from '../files/download.js';
import { columnsNamed, type Format, tabular } from '../files/tabular.js';
import type { Job } from '../jobs/store/jobs.js';
import { REMARK_COLUMNS } from '../people/remarks.js';
import type { Db } from '../store/database.js';
import { pagesOfShortlist, type ShortlistQuery } from './shortlist.js';

export function crawlTable(db: Db, job: Job, query: ShortlistQuery, format: Format): Download {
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
      'matched',
      'unmet',
      'foundThroughName',
      'foundThroughUrl',
    ),
    pagesOfShortlist(db, job, query),
  );
}
