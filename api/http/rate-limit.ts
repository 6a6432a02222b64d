import { AndanteError } from '../../core/errors.js';
import type { Store } from '../../core/store/store.js';
import { takeRequests } from '../../core/tenants/store/key-rates.js';

export class RateLimited extends AndanteError {
  constructor(
    perMinute: number,
    readonly retryAfterSeconds: number,
  ) {
    super(
      'rate_limited',
      `This API key has reached its limit of ${perMinute} requests a minute.`,
      `Retry in ${retryAfterSeconds} s. Use webhooks instead of polling to make fewer requests.`,
    );
  }
}

/** A process takes a key's requests from Postgres this share at a time, so that most cost no query. */
const SHARE = 1 / 100;

interface Allowance {
  left: number;
  endsAt: number;
  /** Postgres has no more for this minute. */
  isLast: boolean;
  refill?: Promise<void>;
}

/** Counts each key's requests over all API processes, a minute at a time. */
export function createRateLimit({ db, clock }: Store, perMinute: number): (keyId: string) => Promise<void> {
  const allowances = new Map<string, Allowance>();
  const batch = Math.ceil(perMinute * SHARE);

  async function refill(keyId: string, allowance: Allowance): Promise<void> {
    const { taken, endsAt } = await takeRequests(db, keyId, batch, clock.now());
    allowance.left = batch - Math.max(0, taken - perMinute);
    allowance.endsAt = endsAt.getTime();
    allowance.isLast = taken >= perMinute;
  }

  return async (keyId) => {
    const allowance = allowances.get(keyId) ?? { left: 0, endsAt: 0, isLast: false };
    allowances.set(keyId, allowance);
    for (
      let leftMs = allowance.endsAt - clock.now();
      leftMs <= 0 || allowance.left <= 0;
      leftMs = allowance.endsAt - clock.now()
    ) {
      if (leftMs > 0 && allowance.isLast) throw new RateLimited(perMinute, Math.ceil(leftMs / 1000));
      allowance.refill ??= refill(keyId, allowance).finally(() => {
        allowance.refill = undefined;
      });
      await allowance.refill;
    }
    allowance.left--;
  };
}
