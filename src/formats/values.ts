export type Fields = Readonly<Record<string, unknown>>;
export type KeyPath = readonly (string | number)[];

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** `value` if it is a map, else an empty one. */
export function asMap(value: unknown): Fields {
  return isMap(value) ? value : {};
}

/** Without the keys whose value is undefined, an empty list or an empty map. */
export function compact<T extends object>(fields: T): Partial<T> {
  const isEmpty = (value: unknown): boolean =>
    value === undefined || (typeof value === 'object' && value !== null && Object.keys(value).length === 0);
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => !isEmpty(value))) as Partial<T>;
}

/** Without the keys that were typed with nothing after them, as when their entries are commented out. */
export function withoutEmptyKeys(value: unknown): unknown {
  return isMap(value) ? Object.fromEntries(Object.entries(value).filter(([, inner]) => inner !== null)) : value;
}

export function mapValues<T, U>(
  map: Readonly<Record<string, T>>,
  change: (value: T, key: string) => U,
): Record<string, U> {
  const changed = Object.fromEntries(Object.entries(map).map(([key, value]) => [key, change(value, key)]));
  return Object.hasOwn(map, 'toString') ? printable(changed) : changed;
}

/** Changes every string in a value, at any depth. Keys stay. */
export function mapStrings<T>(value: T, change: (text: string) => string): T {
  if (typeof value === 'string') return change(value) as T;
  if (Array.isArray(value)) return value.map((element) => mapStrings(element, change)) as T;
  return isMap(value) ? (mapValues(value, (inner) => mapStrings(inner, change)) as T) : value;
}

/** A table's own entry: users' words such as `constructor` must not find the prototype's. */
export function lookUp<T>(table: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return table && Object.hasOwn(table, key) ? table[key] : undefined;
}

/** Makes parsed data safe to print: `String` would throw on a map that has a key called `toString`. */
export function printable<T>(value: T): T {
  if (typeof value !== 'object' || value === null || Symbol.toPrimitive in value) return value;
  if (Object.hasOwn(value, 'toString'))
    Object.defineProperty(value, Symbol.toPrimitive, { value: () => asText(value) });
  for (const inner of Object.values(value)) printable(inner);
  return value;
}

/** A value of any shape as text. */
export function asText(value: unknown): string {
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : String(value ?? '');
}

/** A YAML list, or one string split at `separators` outside any brackets. */
export function toList(value: unknown, separators = ','): string[] {
  if (value === undefined || value === null) return [];
  if (Array.isArray(value)) return value.map((element) => asText(element).trim()).filter(Boolean);
  const parts = [''];
  let depth = 0;
  for (const character of asText(value)) {
    if ('({['.includes(character)) depth += 1;
    else if (')}]'.includes(character)) depth = Math.max(0, depth - 1);
    if (depth === 0 && separators.includes(character)) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

/** The words of an option that may be given several times, and each time as a list with commas. */
export function allListed(given: string | readonly string[] = []): string[] {
  return [given].flat().flatMap((list) => toList(list));
}

export function addTo<Key, Value>(
  lists: Map<Key, Value[]> | Map<Key, [Value, ...Value[]]>,
  key: Key,
  value: Value,
): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}

export function groupBy<T, Key>(values: Iterable<T>, keyOf: (value: T) => Key): Map<Key, [T, ...T[]]> {
  const groups = new Map<Key, [T, ...T[]]>();
  for (const value of values) addTo(groups, keyOf(value), value);
  return groups;
}

/** What `known` has for `key`, which is made and put there the first time. */
export function getOrMake<Key, Value>(
  known: Pick<Map<Key, Value>, 'has' | 'get'> & { set(key: Key, value: Value): unknown },
  key: Key,
  make: (key: Key) => Value,
): Value {
  if (!known.has(key)) known.set(key, make(key));
  return known.get(key) as Value;
}
