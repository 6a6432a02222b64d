export const HOUR = 3_600_000;

export const msToFullHour = (): number => HOUR - (Date.now() % HOUR);

/** A time zone in which it is now this hour of the day. */
export function zoneAtHour(hour: number): string {
  const ahead = ((hour - new Date().getUTCHours() + 36) % 24) - 12;
  // These zones' names have the opposite sign.
  return `Etc/GMT${ahead > 0 ? '-' : '+'}${Math.abs(ahead)}`;
}
