import type { Person } from './cast.js';

/** A broken promise. Its kind is the promise and the way in which it broke, such as `no: banned by url, group`. */
export interface Finding {
  kind: string;
  detail: string;
  at: number;
  person?: Person;
}

/** The machine was too busy to tell what became of a call, so the story proves nothing either way. */
export class Inconclusive extends Error {}
