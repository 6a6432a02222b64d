import type { Reply } from '../../../../api/contract/operations.js';

export type Account = Reply<'GET /accounts'>['accounts'][number];
