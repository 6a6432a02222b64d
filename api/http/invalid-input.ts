import type { z } from 'zod';
import { AndanteError, forPrograms } from '../../core/errors.js';

type Issue = z.core.$ZodIssue;

const MOST_ISSUES = 20;
const LONGEST_MESSAGE = 500;
export const SEE_DOCS = forPrograms('Correct the request. The API reference at /docs describes every route.');
const FILL_IN = 'Fill this in.';

/** Input that a schema rejected, as one error for each problem. */
export class InvalidInput extends Error {
  override readonly name = 'InvalidInput';
  readonly faults: AndanteError[];

  constructor(part: string, error: z.ZodError) {
    super(`Invalid ${part}`);
    this.faults = issuesMeant(error.issues, [])
      .slice(0, MOST_ISSUES)
      .map((issue) => {
        const message = `${[part, ...issue.path].join('.')}: ${issue.message}`.slice(0, LONGEST_MESSAGE);
        const fault = new AndanteError('invalid_request', message, SEE_DOCS);
        const field = issue.path.join('.').replace('x-user-id', 'userId').slice(0, LONGEST_MESSAGE);
        return field ? fault.at(field, inPlainWords(issue).slice(0, LONGEST_MESSAGE)) : fault;
      });
  }
}

function issuesMeant(issues: readonly Issue[], within: PropertyKey[]): Issue[] {
  return issues.slice(0, MOST_ISSUES).flatMap((issue) => {
    const path = [...within, ...issue.path];
    // Of a union's options, the one that the value got furthest into is the one that was meant.
    const meant =
      issue.code === 'invalid_union' &&
      issue.errors.find((faults) =>
        faults.some((fault) => fault.path.length > 0 || fault.code === 'unrecognized_keys'),
      );
    return meant ? issuesMeant(meant, path) : [{ ...issue, path }];
  });
}

function boundInWords(origin: string, bound: number | bigint, side: 'least' | 'most'): string {
  const figure = `at ${side} ${bound.toLocaleString('en')}`;
  if (origin === 'string') return side === 'least' && bound === 1 ? FILL_IN : `Use ${figure} characters.`;
  return origin === 'array' ? `Choose ${figure}.` : `Enter ${figure}.`;
}

/** For someone who sees a form, and not a schema. */
function inPlainWords(issue: Issue): string {
  const isZodsOwn = /^(Invalid|Too (small|big)|Unrecognized)/.test(issue.message);
  if (!isZodsOwn) return `${issue.message.replace(/^Expected/, 'Enter')}.`;
  switch (issue.code) {
    case 'invalid_type':
      if (/received (undefined|null)/.test(issue.message)) return FILL_IN;
      if (issue.expected === 'int') return 'Enter a whole number.';
      return issue.expected === 'number' ? 'Enter a number.' : 'This value has the wrong type.';
    case 'too_small':
      return issue.origin === 'number' && !issue.inclusive
        ? `Enter more than ${issue.minimum}.`
        : boundInWords(issue.origin, issue.minimum, 'least');
    case 'too_big':
      return boundInWords(issue.origin, issue.maximum, 'most');
    case 'invalid_value':
      return `Choose one of: ${issue.values.join(', ')}.`;
    case 'unrecognized_keys':
      return `There is no setting called ${issue.keys.join(' or ')}.`;
    default:
      return 'This value is not valid.';
  }
}
