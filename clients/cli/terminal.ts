import { StringDecoder } from 'node:string_decoder';
import { escapeControls } from '../../core/control-characters.js';

const writeUnguarded = process.stderr.write.bind(process.stderr);

function guard(stream: NodeJS.WriteStream): void {
  const write = stream.write.bind(stream) as (text: string, ...rest: unknown[]) => boolean;
  // A download's chunk can end in the middle of a character, or between a CR and its LF.
  const decoder = new StringDecoder();
  stream.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    const text = typeof chunk === 'string' ? chunk : decoder.write(chunk);
    return write(escapeControls(text.replace(/\r(?=\n|$)/g, '')), ...rest);
  };
}

/**
 * Keeps other people's text from controlling the terminal, whichever code prints it. Standard output is left alone when it is
 * redirected, because an export must then be exact.
 */
export function guardTerminal(): void {
  if (process.stdout.isTTY) guard(process.stdout);
  guard(process.stderr);
}

/** Replaces the line that the cursor is on. Standard error must be a terminal. */
export function redrawLine(text: string): void {
  writeUnguarded(`\r\x1b[K${escapeControls(text).slice(0, (process.stderr.columns || 120) - 1)}`);
}
