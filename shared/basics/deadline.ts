export const TIMED_OUT = Symbol('timed out');

/** Stops waiting for `work` after `withinMs`. The work goes on, and a later failure of it is ignored. */
export async function within<T>(withinMs: number, work: Promise<T>): Promise<T | typeof TIMED_OUT> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<typeof TIMED_OUT>((resolve) => {
    timer = setTimeout(resolve, Math.max(0, withinMs), TIMED_OUT);
  });
  try {
    return await Promise.race([work, deadline]);
  } finally {
    clearTimeout(timer);
  }
}
