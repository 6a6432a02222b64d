import { DAY, HOUR, MINUTE } from '../../core/time.js';

export const count = (value: number): string => value.toLocaleString('en');

export const counted = (value: number, one: string, many = `${one}s`): string =>
  `${count(value)} ${value === 1 ? one : many}`;

export const percent = (share: number | null): string =>
  share === null ? '–' : `${Math.round(share * 100)}%`;

/** Turns `not_accepted` into "Not accepted". */
export const words = (name: string): string =>
  (name.charAt(0).toUpperCase() + name.slice(1).replaceAll('_', ' ')).replace(/\binmail\b/i, 'InMail');

export const nameOf = (person: {
  firstName: string | null;
  lastName: string | null;
  publicId: string | null;
}): string =>
  [person.firstName, person.lastName].filter(Boolean).join(' ') || (person.publicId ?? 'LinkedIn member');

export const day = (iso: string): string =>
  new Date(iso.length === 10 ? `${iso}T12:00` : iso).toLocaleDateString('en-GB', {
    day: 'numeric',
    month: 'short',
  });

export const dayWithYear = (date: string): string => `${day(date)} ${date.slice(0, 4)}`;

const relative = new Intl.RelativeTimeFormat('en', { numeric: 'auto' });

/** Near times are relative; far ones are dates in the browser's zone. */
export function when(iso: string): string {
  const ms = Date.parse(iso) - Date.now();
  if (Math.abs(ms) < MINUTE) return ms > 0 ? 'in a moment' : 'just now';
  if (Math.abs(ms) < HOUR) return relative.format(Math.trunc(ms / MINUTE), 'minute');
  const time = new Date(iso).toLocaleTimeString('en-GB', { timeStyle: 'short' });
  return Math.abs(ms) < 180 * DAY ? `${day(iso)}, ${time}` : `${day(iso)} ${new Date(iso).getFullYear()}`;
}

/** Turns `withdrawAfter` into "withdraw after". */
export const spaced = (name: string): string =>
  name.replace(/(?<=[a-z])[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
