import type { z } from 'zod';
import type { Operation } from '../../contract/operations.js';

export interface Tool {
  name: string;
  description: string;
  /** The tool takes this route's arguments. With several routes, the argument `command` picks one. */
  operations: [Operation] | Record<string, Operation>;
  /** Values that are always sent in the body. A `type` picks one option of a union. */
  fixed?: Record<string, string>;
  /** Arguments that are left out, to keep the tool small. */
  without?: string[];
  /** Arguments that are published with this schema, because it is shorter or only some commands take them. */
  abridged?: z.ZodRawShape;
  /** Fields that this tool's result keeps, although other tools leave them out. */
  shows?: string[];
  effect: 'reads' | 'notes' | 'starts' | 'sends' | 'stops';
  /** Whether it makes requests to LinkedIn, now or later. */
  reachesLinkedIn?: true;
}
