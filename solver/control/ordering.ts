/**
 * The strongly connected components of a graph by Tarjan's method, each after those it reads. Within one, a node comes
 * after its inputs except along the edges that close a cycle. `inputs[node]` lists the nodes that it reads.
 */
export function components(inputs: readonly (readonly number[])[]): number[][] {
  const found: number[][] = [];
  const entered = new Int32Array(inputs.length);
  const lowest = new Float64Array(inputs.length);
  const nextInput = new Int32Array(inputs.length);
  const finished: number[] = [];
  let clock = 0;
  for (let root = 0; root < inputs.length; root++) {
    const path = entered[root] ? [] : [root];
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (!entered[node]) lowest[node] = entered[node] = ++clock;
      const input = inputs[node][nextInput[node]];
      if (input === undefined) {
        finished.push(node);
        path.pop();
        if (lowest[node] < entered[node]) continue;
        const members = finished.splice(finished.findLastIndex((other) => entered[other] < entered[node]) + 1);
        for (const member of members) lowest[member] = Infinity;
        found.push(members);
      } else if (entered[input]) {
        lowest[node] = Math.min(lowest[node], lowest[input]);
        nextInput[node]++;
      } else path.push(input);
    }
  }
  return found;
}
