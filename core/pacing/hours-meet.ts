import type { Account } from '../accounts/store/accounts.js';
import { AndanteError, forPrograms } from '../errors.js';
import { nextWorkingSpan } from './calendar.js';
import type { CampaignPace } from './pace.js';

export function assertHoursMeet(account: Account, pace: CampaignPace, now: number): void {
  if (nextWorkingSpan(now, [account.pace.workingHours, pace.workingHours], account.timeZone)) return;
  throw new AndanteError(
    'invalid_request',
    "The campaign's working hours never fall within the account's, so it would never run.",
    forPrograms(
      "Choose hours inside the account's, or widen those with PATCH /api/accounts/{userId}.",
      "Choose hours inside the account's, or widen the account's hours.",
      'accounts',
    ),
  ).at('pace.workingHours');
}
