import type { Problem } from '../../core/errors.js';

/** Unwinds a process so that it begins afresh from Postgres: after news, or when what it holds has gone stale. */
export class BeginAfresh extends Error {}

/** Unwinds a process whose job has ended, by its own last step or from outside. */
export class JobEnded extends Error {}

/** A step was given up. Unless the process catches this, its job fails. */
export class StepFailed extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}
