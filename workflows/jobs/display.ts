import { defineSearchAttributeKey } from '@temporalio/common';
import { setCurrentDetails, upsertSearchAttributes, workflowInfo } from '@temporalio/workflow';
import type { Surroundings } from '../../core/jobs/answer.js';
import type { Progress } from '../../core/jobs/job.js';
import { hasEnded, SEARCH_ATTRIBUTES } from '../../core/jobs/job.js';
import type { Waiting } from '../../core/jobs/waiting.js';
import { isLong } from '../../core/jobs/waiting.js';

/** Costs an event only if a value changes. Null removes an attribute. */
function updateAttributes(values: Partial<Record<keyof typeof SEARCH_ATTRIBUTES, string | null>>): void {
  const changes = Object.entries(values).flatMap(([name, value]) => {
    const key = defineSearchAttributeKey(SEARCH_ATTRIBUTES[name as keyof typeof values], 'KEYWORD');
    return value === (workflowInfo().typedSearchAttributes.get(key) ?? null) ? [] : [{ key, value }];
  });
  if (changes.length > 0) upsertSearchAttributes(changes);
}

const toTheSecond = (isoTime: string): string => `${isoTime.slice(0, 19).replace('T', ' ')} UTC`;

export const untilOf = ({ until }: Waiting): string => (until ? `, until ${toTheSecond(until)}` : '');

/** How a job's workflow shows itself in the Temporal UI. */
export class Display {
  /** Goes before each label, such as "Step 3 of 5". */
  place: string | undefined;
  /** Markdown that the process adds to the details. */
  more: string | undefined;
  #surroundings: Surroundings | undefined;
  #doing: string | undefined;

  /** Whether an activity has found the job in Postgres. */
  get hasSurroundings(): boolean {
    return this.#surroundings !== undefined;
  }

  get heading(): string | undefined {
    return this.#surroundings?.heading ?? undefined;
  }

  takeSurroundings(surroundings: Surroundings): void {
    this.#surroundings = surroundings;
    updateAttributes({ ...surroundings.attributes });
  }

  /** `doing` is a phrase such as "send the invitation". */
  label(doing: string): string {
    this.#doing = this.place ? `${this.place}: ${doing}` : doing.charAt(0).toUpperCase() + doing.slice(1);
    return this.#doing;
  }

  showDetails(progress: Progress): void {
    const { status, done, total, waiting, eta } = progress;
    const lines = [
      this.heading,
      `**${status}**${total > 1 ? `: ${done} of ${total} done` : ''}`,
      !hasEnded(progress) && (status === 'paused' ? waiting?.message : this.#doing),
      eta && `Expected to end by ${toTheSecond(eta)}`,
      this.more,
      this.#surroundings && `[Open in Andante](${this.#surroundings.pageUrl})`,
    ];
    setCurrentDetails(lines.filter(Boolean).join('\n\n'));
  }

  /** Lets one list all workflows that wait for the same thing. A brief wait is not worth its events. */
  listUnder(waiting: Waiting | null): void {
    if (this.#surroundings?.listsWaits)
      updateAttributes({ waitingFor: waiting && isLong(waiting) ? waiting.reason : null });
  }
}
