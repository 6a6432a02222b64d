import type { z } from 'zod';
import { AndanteError } from '../errors.js';
import type { JOB_INPUTS } from '../process/job-inputs.js';
import type { Tx } from '../store/store.js';
import type { JobKind } from './job.js';

export type InputOf<Kind extends JobKind> = { [Each in JobKind]: z.infer<(typeof JOB_INPUTS)[Each]> }[Kind];

/** Checks an input against the schema of its kind, and returns the JSON to store. */
export function storedInput(tx: Tx, kind: JobKind, input: unknown): string {
  const issue = tx.hooks.inputSchemaOf(kind).safeParse(input).error?.issues[0];
  if (!issue) return JSON.stringify(input);
  throw new AndanteError(
    'invalid_request',
    `The setting \`${issue.path.join('.')}\` cannot be stored: ${issue.message}.`,
    'Send the request with another value for it.',
  );
}

/**
 * Returns the input of a job, which must be of one of the given kinds. It was checked when it was stored and is not parsed again,
 * so that a stricter limit or a new default never changes work that has begun.
 */
export function inputOf<Kind extends JobKind>(
  job: { kind: JobKind; input: unknown },
  ...kinds: readonly Kind[]
): InputOf<Kind> {
  if (!kinds.some((kind) => kind === job.kind))
    throw new Error(`Expected a job of the kind ${kinds.join(' or ')}, but found ${job.kind}.`);
  return job.input as InputOf<Kind>;
}
