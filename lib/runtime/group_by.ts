/** The items whose keys agree, in order of first appearance. NaN, Infinity, null and "null" are each their own value. */
export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => readonly unknown[]): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item).map((part) => `${typeof part} ${part}`));
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}
