import { finishCrawl, openCrawl } from './context.js';
import { readNextConnections, readNextHits } from './search.js';
import { visitNextProfile } from './visit.js';

export const crawlReads = { readNextHits, readNextConnections, visitNextProfile };
export const crawlTransactions = { openCrawl, finishCrawl };
