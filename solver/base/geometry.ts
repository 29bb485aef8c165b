export type Vector3 = [number, number, number];
