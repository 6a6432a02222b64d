/** All callers share one call's outcome, a failure too, while it runs and for `forMs` after. */
export function remembered<T>(forMs: number, ask: () => Promise<T>): () => Promise<T> {
  let outcome: Promise<T> | undefined;
  const forget = (): void => {
    outcome = undefined;
  };
  return () => {
    outcome ??= ask().finally(() => setTimeout(forget, forMs).unref());
    return outcome;
  };
}
