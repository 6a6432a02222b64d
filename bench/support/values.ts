export const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

/** For what a run cannot go on without. */
export function required<T>(value: T | null | undefined, what: string): T {
  if (value === null || value === undefined) throw new Error(`There is no ${what}.`);
  return value;
}
