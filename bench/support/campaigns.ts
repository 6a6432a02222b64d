import type { Body } from '../../clients/typed/index.js';

export type Steps = Extract<Body<'POST /campaigns'>, { type: 'outreach' }>['steps'];
