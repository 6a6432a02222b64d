#!/usr/bin/env node
import { Command } from 'commander';
import { AndanteError } from '../domain/errors.js';
import { ConfigError } from '../platform/config.js';
import { redactText } from '../platform/redact.js';
import { VERSION } from '../platform/version.js';
import { demoCommand } from './commands/demo.js';
import { partCommands } from './commands/parts.js';
import { tenantCommand } from './commands/tenant.js';
import { upCommand } from './commands/up.js';

function explain(error: unknown): string {
  if (error instanceof AndanteError) return `${error.message}\n${error.action}`;
  if (error instanceof ConfigError) return error.message;
  // A system error, such as a refused connection or a full disk, says enough without its stack.
  const isSystemError = error instanceof Error && 'code' in error;
  return redactText(error instanceof Error && !isSystemError ? String(error.stack) : String(error));
}

function fail(error: unknown): never {
  console.error(explain(error));
  process.exit(1);
}

// Node's own report of a crash would go around the filter.
process.on('uncaughtException', fail);

const program = new Command('andante')
  .description('LinkedIn work as durable Temporal workflows, at a walking pace')
  .version(VERSION);
for (const command of [upCommand, demoCommand, tenantCommand, ...partCommands]) program.addCommand(command);

await program.parseAsync().catch(fail);
// A part that would not stop must not keep the process.
process.exit(0);
