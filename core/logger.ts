import pino from 'pino';
import { escapeControls } from './control-characters.js';
import { redact } from './redact.js';

export type Logger = pino.Logger;

/** `JSON.stringify` leaves some control characters as they are, and a log is often read in a terminal. */
function filterLine(line: string): string {
  return `${escapeControls(JSON.stringify(redact(JSON.parse(line))))}\n`;
}

/** A log on a full disk must not end the process. Its lines are kept, and written when there is room. */
function standardError(): pino.DestinationStream {
  return pino.destination({ fd: 2, sync: true }).on('error', () => {});
}

export function createLogger({
  level,
  destination,
}: {
  level: string;
  destination?: pino.DestinationStream;
}): Logger {
  return pino(
    {
      level,
      timestamp: pino.stdTimeFunctions.isoTime,
      serializers: { err: (error: unknown) => redact(error), error: (error: unknown) => redact(error) },
      formatters: { level: (label: string) => ({ level: label }) },
      // The finished line is filtered, so bindings, format arguments and libraries' messages all are.
      hooks: { streamWrite: filterLine },
    },
    destination ?? standardError(),
  );
}
