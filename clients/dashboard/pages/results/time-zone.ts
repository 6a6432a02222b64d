import { useAccounts } from '../../api.js';

/** Every page counts results by the days of the first account, wherever the browser is. Undefined until the accounts have loaded. */
export function useResultsTimeZone(): string | undefined {
  const accounts = useAccounts();
  return accounts && (accounts[0]?.timeZone ?? 'UTC');
}
