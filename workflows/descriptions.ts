import type { Progress } from '../core/jobs/job.js';
import type { Waiting } from '../core/jobs/waiting.js';

function toTheSecond(isoTime: string): string {
  return `${isoTime.slice(0, 19).replace('T', ' ')} UTC`;
}

export function describeWait({ message, until }: Waiting): string {
  return until ? `${message}, until ${toTheSecond(until)}` : message;
}

/** Markdown for the Temporal UI's current details. */
export function describeProgress({ status, done, total, waiting, eta }: Progress): string {
  return [
    `**${status}**: ${done} of ${total} done`,
    waiting && `Waiting: ${describeWait(waiting)}`,
    eta && `Expected to end by ${toTheSecond(eta)}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}
