import type { Account } from '../accounts/store/accounts.js';
import type { Labels, StartCommand } from '../jobs/job.js';
import type { Job } from '../jobs/store/jobs.js';
import type { Db } from '../store/database.js';
import type { SearchAttributes } from '../temporal/search-attributes.js';
import { findJobSubjects, findRelatedNames, findUserId } from './store/subjects.js';
import { headingOf, type Subject, shortened, subjectOf, summaryOf } from './subject.js';

/** A Keyword column holds 255 characters where Temporal keeps its lists in Postgres or MySQL. */
const LONGEST_KEYWORD = 255;
const NO_SUBJECT: Subject = { userId: null };

/** The labels that a workflow starts with. Its summary cannot change later. */
export interface StartLabels extends Labels {
  summary: string;
}

/**
 * Says what a workflow is about, for the Temporal UI. Labels are read when they are needed and never stored, so they follow a rename,
 * and the outbox holds no name that an erasure would have to find.
 */
export class Labeller {
  constructor(
    private readonly isOn: boolean,
    private readonly searchAttributes: SearchAttributes,
  ) {}

  /** Every `job.call` asks for these, so they come from the rows that it has locked wherever that is possible. */
  async ofJob(db: Db, job: Job, account: Account | undefined): Promise<Labels> {
    if (!account || account.id !== job.accountId) return this.#ofJobId(db, job.id);
    if (!this.isOn) return this.#labelsOf();
    const names = await findRelatedNames(db, job);
    return this.#labelsOf(subjectOf({ kind: job.kind, jobName: job.name, userId: account.userId, ...names }));
  }

  /** For jobs whose parent starts their workflows. */
  async ofChildren<Child extends { jobId: string }>(
    db: Db,
    children: readonly Child[],
  ): Promise<(Child & Labels)[]> {
    const subjects = await this.#subjectsOf(
      db,
      children.map(({ jobId }) => jobId),
    );
    return children.map((child) => ({ ...child, ...this.#labelsOf(subjects.get(child.jobId)) }));
  }

  async ofStart(db: Db, { input, summary, attributes: ids }: StartCommand): Promise<StartLabels> {
    const jobId = 'jobId' in input ? String(input.jobId) : ids.campaignId;
    const { heading, attributes } = jobId
      ? await this.#ofJobId(db, jobId)
      : this.#labelsOf({ userId: await this.#userIdOf(db, ids.accountId) });
    return { heading, attributes, summary: summaryOf(heading, summary) };
  }

  async ofSchedule(
    db: Db,
    { name, accountId }: { name: string; accountId: string | null },
    doing: string,
  ): Promise<StartLabels> {
    const subject = this.isOn
      ? { what: 'Schedule', name, userId: await findUserId(db, accountId) }
      : undefined;
    return { ...this.#labelsOf(subject), summary: shortened(subject?.name ?? doing) };
  }

  async #ofJobId(db: Db, jobId: string): Promise<Labels> {
    return this.#labelsOf((await this.#subjectsOf(db, [jobId])).get(jobId));
  }

  async #userIdOf(db: Db, accountId: string | null | undefined): Promise<string | null> {
    return this.isOn ? findUserId(db, accountId) : null;
  }

  async #subjectsOf(db: Db, jobIds: readonly string[]): Promise<Map<string, Subject>> {
    const found = this.isOn ? await findJobSubjects(db, jobIds) : [];
    return new Map([...found].map(([id, job]) => [id, subjectOf(job)]));
  }

  #labelsOf(subject = NO_SUBJECT): Labels {
    const name = subject.name ? [...subject.name].slice(0, LONGEST_KEYWORD).join('') : null;
    return {
      heading: headingOf(subject),
      attributes: {
        ...(this.searchAttributes.has('name') && { name }),
        ...(this.searchAttributes.has('userId') && { userId: subject.userId }),
      },
    };
  }
}
