import type { Priority } from '@temporalio/common';

/** Temporal's priority keys run from 1, which goes first, to 5. */
const PRIORITY_KEYS = { direct: 1, normal: 3, background: 5 } as const;

export type Urgency = keyof typeof PRIORITY_KEYS;

/**
 * Decides whose tasks the workers take first when they are behind. Within one urgency, tenants get equal shares. A server that
 * lacks priority or fairness ignores the keys, and no promise rests on them.
 */
export function priorityOf(urgency: Urgency, tenantId: string): Priority {
  return { priorityKey: PRIORITY_KEYS[urgency], fairnessKey: tenantId };
}
