import { AndanteError } from '../../core/errors.js';
import { MINUTE } from '../../core/time.js';

export class RateLimited extends AndanteError {
  constructor(
    perMinute: number,
    readonly retryAfterSeconds: number,
  ) {
    super(
      'rate_limited',
      `This key has made ${perMinute} requests within a minute.`,
      `Wait ${retryAfterSeconds} s. Webhooks spare the need to poll.`,
    );
  }
}

/** Counts each key's requests in this process, a minute at a time. */
export function createRateLimit(perMinute: number): (keyId: string) => void {
  const counts = new Map<string, number>();
  let endsAt = 0;
  return (keyId) => {
    const now = performance.now();
    if (now >= endsAt) {
      counts.clear();
      endsAt = now + MINUTE;
    }
    const count = (counts.get(keyId) ?? 0) + 1;
    counts.set(keyId, count);
    if (count > perMinute) throw new RateLimited(perMinute, Math.ceil((endsAt - now) / 1000));
  };
}
