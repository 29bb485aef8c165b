import { filledFrom } from './arrays';

/** Lists of integers, one after another. */
export interface Lists {
  starts: Int32Array;
  items: Int32Array;
}

export function packLists(count: number, listOf: (index: number) => number[]): Lists {
  const starts = new Int32Array(count + 1);
  let items = new Int32Array(4 * count);
  for (let index = 0; index < count; index++) {
    const list = listOf(index);
    starts[index + 1] = starts[index] + list.length;
    if (starts[index + 1] > items.length) items = filledFrom(new Int32Array(2 * starts[index + 1]), items);
    items.set(list, starts[index]);
  }
  return { starts, items: items.subarray(0, starts[count]) };
}

/** For each integer below `count`, the lists that hold it, and at which place among all the items. */
export function invertLists({ starts, items }: Lists, count: number): Lists & { places: Int32Array } {
  const inverse = {
    starts: new Int32Array(count + 1),
    items: new Int32Array(items.length),
    places: new Int32Array(items.length),
  };
  for (let k = 0; k < items.length; k++) inverse.starts[items[k] + 1]++;
  for (let item = 0; item < count; item++) inverse.starts[item + 1] += inverse.starts[item];
  const next = inverse.starts.slice();
  const placeList = (list: number): void => {
    for (let k = starts[list]; k < starts[list + 1]; k++) {
      const place = next[items[k]]++;
      inverse.items[place] = list;
      inverse.places[place] = k;
    }
  };
  for (let list = 0; list + 1 < starts.length; list++) placeList(list);
  return inverse;
}
