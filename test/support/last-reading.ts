import { AsyncLocalStorage } from 'node:async_hooks';

const looks = new AsyncLocalStorage();

/** A condition that is not met is usually just `false`, so a wait also keeps what was read to decide it. */
export async function withLastReading(look) {
  const reading = {};
  return { result: await looks.run(reading, look), reading };
}

/** Notes a value for the wait that is under way, if there is one, and returns the value. */
export function noteReading(source, value) {
  Object.assign(looks.getStore() ?? {}, { [source]: value });
  return value;
}
