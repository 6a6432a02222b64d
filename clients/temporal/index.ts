export { type AndanteActivities, createActivities } from './activities.js';
export type * from './types.js';
