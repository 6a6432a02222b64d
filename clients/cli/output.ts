import { escapeControls } from '../../core/control-characters.js';
import { describeFunnel, type Progress } from '../../core/jobs/job.js';
import type { WaitReason } from '../../core/jobs/wait-reasons.js';
import { causeOf } from '../../core/jobs/waiting.js';

export const EXIT = { failed: 1, badInput: 2, unreachable: 3, notAllowed: 4, waiting: 5 } as const;

export type Cell = string | number | boolean | null | undefined;

/** Puts a text on one line, so that it cannot break a table or pass for another line of output. */
export function printable(cell: Cell): string {
  return String(cell ?? '').replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu, ' ');
}

export function table(rows: Cell[][]): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = (cells[0] ?? []).map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
  );
  return cells
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export function listing(head: string[], rows: Cell[][], ifEmpty: string): string {
  return rows.length > 0 ? table([head, ...rows]) : ifEmpty;
}

/** The line after a page that is not the last. */
export function moreAfter({ nextCursor }: { nextCursor?: unknown }): string {
  return nextCursor ? `\nThere are more: add --cursor ${nextCursor}` : '';
}

export function show<Data>(
  { json }: { json?: boolean },
  data: Data,
  forPeople: (data: Data) => string,
): void {
  console.log(json ? JSON.stringify(data, null, 2) : escapeControls(forPeople(data)));
}

const BAR = 24;
export const localTime = (iso: string): string =>
  new Date(iso).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** In place of the route that the API's message names, wherever a command does the same. */
const WAIT_COMMANDS: Partial<Record<WaitReason, string>> = {
  approval: 'see `andante approvals`',
  answer: 'see `andante questions`',
  held: 'see `andante leads CAMPAIGN --status held`',
  leads_paused: 'see `andante leads CAMPAIGN --status paused`',
  draft: 'see `andante start-draft`',
  session_expired: 'give it new cookies with `andante connect`',
  checkpoint: 'do so in a browser, then run `andante connect`',
  account_paused: 'resume it with `andante accounts resume`',
};

export function whyItWaits(waiting: Progress['waiting']): string | null {
  if (!waiting) return null;
  const command = WAIT_COMMANDS[waiting.reason];
  const message = command ? `${causeOf(waiting)}; ${command}` : waiting.message;
  return `${message}${waiting.until ? `, until ${localTime(waiting.until)}` : ''}`;
}

export function progressLine({ status, done, total, waiting, eta, funnel }: Progress): string {
  const filled =
    total > 0 ? Math.round((BAR * Math.min(done, total)) / total) : status === 'completed' ? BAR : 0;
  return [
    `${'█'.repeat(filled).padEnd(BAR, '░')} ${done}/${total}`,
    funnel && describeFunnel(funnel),
    eta && `ETA ${localTime(eta)}`,
    whyItWaits(waiting) ?? status,
  ]
    .filter(Boolean)
    .join('  ');
}
