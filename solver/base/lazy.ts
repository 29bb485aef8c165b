/** A record that makes each value when it is first read, for tables that most runs never need. */
export function lazyRecord<Key extends string, Value>(makers: Record<Key, () => Value>): Record<Key, Value> {
  const record = {} as Record<Key, Value>;
  for (const key of Object.keys(makers) as Key[]) {
    let value: Value | undefined;
    Object.defineProperty(record, key, { enumerable: true, get: () => (value ??= makers[key]()) });
  }
  return record;
}
