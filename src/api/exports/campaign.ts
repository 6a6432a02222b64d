import { profileUrl } from '../../domain/person.js';
import { listEntries } from '../../store/crawl-entries.js';
import type { Job } from '../../store/jobs.js';
import { listProspects } from '../../store/prospects.js';
import { campaignLeadSchema, presentProspects } from '../campaign-lead.js';
import type { Call, Download } from '../http/route.js';
import { bySeq, columnsNamed, type Format, pagesOf, tabular } from './tabular.js';

function crawlResults({ store }: Call, job: Job, format: Format): Download {
  const pages = pagesOf(async (page) => {
    const { rows, nextCursor } = await listEntries(store.db, job.id, {}, bySeq(page));
    return {
      nextCursor,
      rows: rows.map(({ seq: _seq, jobId: _jobId, connectionsStart: _start, ...entry }) => ({
        ...entry,
        profileUrl: profileUrl(entry),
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
    ),
    pages,
  );
}

function outreachResults(call: Call, job: Job, format: Format): Download {
  const pages = pagesOf(async (page) => {
    const { rows, nextCursor } = await listProspects(call.store.db, { campaignId: job.id }, bySeq(page));
    return {
      nextCursor,
      rows: (await presentProspects(call, job, rows)).map((lead) => campaignLeadSchema.parse(lead)),
    };
  });
  return tabular(
    job.name ?? 'outreach',
    format,
    columnsNamed(
      'profileUrl',
      'firstName',
      'lastName',
      'company',
      'title',
      'status',
      'reason',
      'sender',
      'invitedAt',
      'acceptedAt',
      'repliedAt',
      'endedAt',
    ),
    pages,
  );
}

export function campaignTable(call: Call, job: Job, format: Format): Download {
  return (job.kind === 'crawl' ? crawlResults : outreachResults)(call, job, format);
}
