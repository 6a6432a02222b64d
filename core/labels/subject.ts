// Decides which of a user's labels may enter a Temporal history, which cannot be edited or erased.
import { isCampaign, type JobKind } from '../jobs/job.js';

/** The parts of a job's label that other tables hold. */
export interface RelatedNames {
  campaignName?: string | null;
  scheduleName?: string | null;
  leadNumber?: number | null;
  companySlug?: string | null;
}

export interface JobSubject extends RelatedNames {
  kind: JobKind;
  jobName: string | null;
  userId: string | null;
}

/** What a workflow is about. */
export interface Subject {
  /** Goes before the name, such as "Lead 3 of campaign". */
  what?: string;
  name?: string | null;
  userId: string | null;
}

/**
 * Only a campaign's own name is used. Other jobs are named after their search words or their post's author, and a dossier is named
 * after what was typed or what a person's row says, until LinkedIn gives the company's slug.
 */
export function subjectOf(job: JobSubject): Subject {
  const { kind, userId, leadNumber } = job;
  if (isCampaign(job)) return { what: 'Campaign', name: job.jobName, userId };
  if (kind === 'dossier') return { what: 'Dossier on', name: job.companySlug, userId };
  if (kind === 'lead')
    return {
      what: leadNumber ? `Lead ${leadNumber} of campaign` : 'Lead of campaign',
      name: job.campaignName,
      userId,
    };
  return { what: 'Run of schedule', name: job.scheduleName, userId };
}

/** Temporal's limit for a summary. */
const SUMMARY_BYTES = 200;
/** Together they leave room in a summary for the words between them. */
const HEADING_BYTES = { name: 100, userId: 48 };

export function shortened(text: string, bytes = SUMMARY_BYTES): string {
  if (Buffer.byteLength(text) <= bytes) return text;
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(bytes - Buffer.byteLength('…')));
  return `${text.slice(0, read)}…`;
}

/** The Temporal UI renders Markdown, and in a code span no link, image or HTML takes effect. */
function asCode(text: string, bytes: number): string {
  const line = text.replaceAll('`', "'").replace(/[\s\p{Cc}]+/gu, ' ');
  return `\`${shortened(line, bytes)}\``;
}

/** One line of Markdown, or null if there is nothing to say. */
export function headingOf({ what, name, userId }: Subject): string | null {
  const account = userId && asCode(userId, HEADING_BYTES.userId);
  if (!name) return account ? `Account ${account}` : null;
  return `${what} ${asCode(name, HEADING_BYTES.name)}${account ? `, account ${account}` : ''}`;
}

/** `doing` is Andante's own description of the work, and may be empty. */
export function summaryOf(heading: string | null, doing: string): string {
  return shortened([heading, doing].filter(Boolean).join('. '));
}
