import { findBrowser, redeemCode } from '../../core/accounts/pairing.js';
import type { Browser } from '../../core/accounts/store/browsers.js';
import type { Config } from '../../core/config.js';
import type { Secret } from '../../core/secret.js';
import { hashOf } from '../../core/tenants/store/api-keys.js';
import { getTenant } from '../../core/tenants/store/tenants.js';
import type { Services } from '../http/route.js';

export interface Admitted {
  browser: Browser;
  token: Secret;
}

export const NOT_PAIRED =
  'The code is wrong, used or older than ten minutes, or the pairing was ended. Get a new code in the dashboard, under Accounts.';

export function linkedInOriginOf(config: Config, { sandbox }: { sandbox: boolean }): string | undefined {
  return sandbox ? config.ANDANTE_SANDBOX_URL : config.ANDANTE_LINKEDIN_URL;
}

/** Lets in a token, or trades a code for one. `origin` is the one LinkedIn that the extension was built for. */
export async function admit(
  { store, config }: Services,
  credential: Secret,
  origin: unknown,
): Promise<Admitted | { error: string }> {
  const browser = await findBrowser(store.db, credential, store.clock.now());
  if (!browser) return { error: NOT_PAIRED };
  // Otherwise a sandbox's work could reach the real LinkedIn.
  const expected = linkedInOriginOf(config, await getTenant(store.db, browser.tenantId));
  if (origin !== expected)
    return {
      error: `This account works on ${expected}, and this copy of the extension does not. Download it from the dashboard that showed the code.`,
    };
  const token =
    browser.tokenHash === hashOf(credential)
      ? credential
      : await store.transact((tx) => redeemCode(tx, browser));
  return token ? { browser, token } : { error: NOT_PAIRED };
}
