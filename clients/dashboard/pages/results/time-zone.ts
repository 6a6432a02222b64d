import { useAccounts } from '../../api.js';

/** Returns the first account's time zone, which every page uses for results. It is undefined while the accounts load. */
export function useResultsTimeZone(): string | undefined {
  const accounts = useAccounts();
  return accounts && (accounts[0]?.timeZone ?? 'UTC');
}
