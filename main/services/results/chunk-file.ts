import { closeSync, openSync, readSync } from 'node:fs';
import { accessing, statOf, writeAll } from '../disk';

/** Each chunk follows two little-endian 32-bit numbers: this mark, and its length in bytes. */
const MARK = 0x4b4e4843;
const HEADER_BYTES = 8;

/** A file that only grows, a chunk at a time. A kill or a full disk can spoil no chunk but the last. */
export class ChunkWriter {
  private readonly descriptor: number;

  constructor(private readonly path: string) {
    this.descriptor = accessing('written', path, () => openSync(path, 'w'));
  }

  /** One chunk, of these pieces in turn. */
  append(pieces: Uint8Array[]): void {
    const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
    accessing('written', this.path, () => {
      writeAll(this.descriptor, new Uint8Array(Uint32Array.of(MARK, length).buffer));
      for (const piece of pieces) writeAll(this.descriptor, piece);
    });
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

export interface Chunk {
  offset: number;
  length: number;
}

/** Fills `target` from a position in the file. */
export type ReadAt = (target: Uint8Array | Float64Array | Uint32Array, position: number) => void;

/** Reads a chunk file, even while it grows. It holds the file open only during a call. */
export class ChunkReader {
  private readonly found: Chunk[] = [];
  private end = 0;

  constructor(private readonly path: string) {}

  /** The whole chunks that the file has now. */
  chunks(): readonly Chunk[] {
    const size = statOf(this.path)?.size ?? 0;
    if (this.end + HEADER_BYTES > size) return this.found;
    this.reading((readAt) => {
      const header = new Uint32Array(2);
      while (this.end + HEADER_BYTES <= size) {
        readAt(header, this.end);
        const chunk = { offset: this.end + HEADER_BYTES, length: header[1] };
        if (header[0] !== MARK || chunk.offset + chunk.length > size) return;
        this.found.push(chunk);
        this.end = chunk.offset + chunk.length;
      }
    });
    return this.found;
  }

  read({ offset, length }: Chunk): Uint8Array {
    const bytes = new Uint8Array(length);
    this.reading((readAt) => readAt(bytes, offset));
    return bytes;
  }

  reading(work: (readAt: ReadAt) => void): void {
    const descriptor = accessing('read', this.path, () => openSync(this.path, 'r'));
    try {
      work((target, position) => {
        if (readSync(descriptor, target, 0, target.byteLength, position) === target.byteLength) return;
        throw new Error(`${this.path} was cut short while it was being read.`);
      });
    } finally {
      closeSync(descriptor);
    }
  }
}
