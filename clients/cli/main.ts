#!/usr/bin/env node
import { type Command, CommanderError } from 'commander';
import { AndanteError, ConfigError } from '../../core/errors.js';
import { redactText } from '../../core/redact.js';
import { ApiError } from '../typed/index.js';
import { adviceOf } from './advice.js';
import { EXIT } from './output.js';
import { program } from './program.js';
import { guardTerminal } from './terminal.js';

function exitCodeFor({ code, statusCode }: { code: string; statusCode: number }): number {
  if (code === 'deferred') return EXIT.waiting;
  if (statusCode === 401 || statusCode === 403 || code === 'session_expired') return EXIT.notAllowed;
  if (statusCode === 503) return EXIT.unreachable;
  return [400, 404, 413].includes(statusCode) ? EXIT.badInput : EXIT.failed;
}

function explain(error: unknown): [string, number] {
  if (error instanceof CommanderError) return ['', error.exitCode && EXIT.badInput];
  const problem =
    error instanceof AndanteError ? error.toProblem() : error instanceof ApiError ? error : undefined;
  if (problem) return [`${problem.message}\n${adviceOf(problem)}`, exitCodeFor(problem)];
  if (error instanceof ConfigError) return [error.message, EXIT.badInput];
  // A system error, such as a missing file or a full disk, says enough without its stack.
  if (error instanceof Error && 'code' in error)
    return [redactText(error.message), error.code === 'ENOENT' ? EXIT.badInput : EXIT.failed];
  return [redactText(error instanceof Error ? String(error.stack) : String(error)), EXIT.failed];
}

function fail(error: unknown): never {
  const [message, code] = explain(error);
  if (message) console.error(message);
  process.exit(code);
}

function throwingOnBadUsage(command: Command): Command {
  for (const child of command.commands) throwingOnBadUsage(child);
  return command.exitOverride();
}

guardTerminal();
// Node's own report of a crash would go around the filter.
process.on('uncaughtException', fail);

await throwingOnBadUsage(program).parseAsync().catch(fail);
// A part that would not stop must not keep the process, but what was printed must get out.
process.stdout.write('', () => process.exit());
