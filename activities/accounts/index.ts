import { finishDiagnosis, openDiagnosis, tryStrategies } from './diagnosis.js';
import { checkSession } from './session-check.js';

export const accountReads = { checkSession, tryStrategies };
export const accountTransactions = { openDiagnosis, finishDiagnosis };
