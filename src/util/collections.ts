/** Orders by code unit, so that no locale changes the result. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Alphabetical as a reader expects it: case matters only to break a tie. */
export function compareNames(a: string, b: string): number {
  return compareText(a.toLowerCase(), b.toLowerCase()) || compareText(a, b);
}

export function sortedByName<T>(items: Iterable<T>, nameOf: (item: T) => string): T[] {
  return Array.from(items, (item) => {
    const name = nameOf(item);
    return { item, name, folded: name.toLowerCase() };
  })
    .sort((a, b) => compareText(a.folded, b.folded) || compareText(a.name, b.name))
    .map(({ item }) => item);
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

/** Maps both items of a pair. Unlike `Array.map`, the result's type says that there are two. */
export function mapPair<T, U>([first, second]: readonly [T, T], map: (item: T) => U): [U, U] {
  return [map(first), map(second)];
}

export function getOrCreate<K, V>(
  map: Pick<Map<K, V>, "get" | "has"> & { set(key: K, value: V): unknown },
  key: K,
  create: () => V,
): V {
  let value = map.get(key);
  if (value === undefined && !map.has(key)) map.set(key, (value = create()));
  return value as V;
}

export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}

export function groupBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

/** Everything that `next` leads to from `starts`, breadth-first and without recursion. */
export function closure<T>(starts: Iterable<T>, next: (item: T) => Iterable<T>): Set<T> {
  const seen = new Set(starts);
  for (const item of seen) for (const neighbour of next(item)) seen.add(neighbour);
  return seen;
}

export function memoize<K, V>(compute: (key: K) => V): (key: K) => V {
  const cache = new Map<K, V>();
  return (key) => getOrCreate(cache, key, () => compute(key));
}

/** Like `memoize`, but a result is freed with its key. */
export function memoizeWeakly<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const cache = new WeakMap<K, V>();
  return (key) => getOrCreate(cache, key, () => compute(key));
}

/** Returns a test that holds only the first time that it is given a pair. */
export function firstMeetings<A, B>(): (a: A, b: B) => boolean {
  const seen = new Map<A, Set<B>>();
  return (a, b) => {
    const partners = getOrCreate(seen, a, () => new Set());
    return !partners.has(b) && Boolean(partners.add(b));
  };
}
