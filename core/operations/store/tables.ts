import type { Generated } from 'kysely';
import type { Json, Listed } from '../../store/columns.js';
import type { LearntId } from '../learnt-ids.js';
import type { Miss } from '../logbook.js';

export interface OperationTables {
  learntIds: Listed &
    Omit<LearntId, 'misses'> & {
      tenantId: string;
      misses: Generated<number>;
      source: 'har' | 'extension';
      learntAt: Date;
    };
  /** The last one of each strategy. */
  unreadAnswers: Omit<Miss, 'shape'> & { accountId: string; shape: Json<unknown>; seenAt: Date };
}
