/** Whether the host gives `subtractWideProduct`, which is that of wide.ts. */
export declare const WIDE_VECTORS: bool;
export declare function subtractWideProduct(
  m: i32,
  n: i32,
  k: i32,
  a: usize,
  aRow: usize,
  aColumn: usize,
  b: usize,
  bRow: usize,
  bTile: usize,
  c: usize,
  cRow: usize,
  rowMap: usize,
): void;

// Panels that do not fit in this memory are kept by the host, and copied in when they are needed.
export declare function readPanel(bank: i32, offset: usize, bytes: usize, to: usize): void;
export declare function writePanel(bank: i32, offset: usize, bytes: usize, from: usize): void;

/** Makes the memory below that address usable, or throws. */
export declare function reserve(end: f64): void;
