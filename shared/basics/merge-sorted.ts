/** Merges streams that are each sorted by `keyOf`. An item in several of them comes once. */
export async function* mergeSorted<T>(
  streams: readonly AsyncIterable<T>[],
  keyOf: (item: T) => string,
): AsyncGenerator<T> {
  const pull = async (iterator: AsyncIterator<T>): Promise<{ iterator: AsyncIterator<T>; item: T; key: string }[]> => {
    const next = await iterator.next();
    return next.done ? [] : [{ iterator, item: next.value, key: keyOf(next.value) }];
  };
  const heads = (await Promise.all(streams.map((stream) => pull(stream[Symbol.asyncIterator]())))).flat();
  let lastKey: string | undefined;
  while (heads.length > 0) {
    const first = heads.reduce((best, head) => (head.key < best.key ? head : best));
    if (first.key !== lastKey) yield first.item;
    lastKey = first.key;
    heads.splice(heads.indexOf(first), 1, ...(await pull(first.iterator)));
  }
}
