import { wakeWaiters } from '../jobs/waking.js';
import type { Hooks } from '../store/store.js';
import { LISTENERS } from './listeners.js';

export const HOOKS: Hooks = {
  changesAnnounced: (tx, changes) => wakeWaiters(tx, changes, LISTENERS),
};
