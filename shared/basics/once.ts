/** Makes a value at its first use and keeps it. */
export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** Like `once`, for work that can fail: callers share one run, and a failed run is forgotten. */
export function onceSuccessful<T>(make: () => Promise<T>): () => Promise<T> {
  let running: Promise<T> | undefined;
  return () =>
    (running ??= make().catch((error: unknown) => {
      running = undefined;
      throw error;
    }));
}
