import type { FieldPath } from '../../solver/model/references';

type Tree = Record<string | number, unknown>;

/** Makes the objects on the way as needed. Undefined removes the key. */
export function setAt(root: unknown, [key, ...rest]: Readonly<FieldPath>, value: unknown): void {
  const tree = root as Tree;
  if (rest.length === 0) {
    if (value === undefined) Reflect.deleteProperty(tree, key);
    else tree[key] = value;
  } else if (value !== undefined || tree[key] !== undefined) setAt((tree[key] ??= {}), rest, value);
}

export function startsWith(path: Readonly<FieldPath>, prefix: Readonly<FieldPath>): boolean {
  return prefix.every((key, index) => path[index] === key);
}

/** A deep copy of plain data, which may be a draft or frozen. */
export function copyOf<T>(value: T): T {
  return value === undefined ? value : (JSON.parse(JSON.stringify(value)) as T);
}
