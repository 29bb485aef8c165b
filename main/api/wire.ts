/**
 * A value as bytes: the length of its JSON, the JSON, then its typed arrays, each on a multiple of eight bytes so that
 * decoding copies nothing.
 */
const ARRAYS = { Float64Array, Float32Array, Int32Array, Uint32Array, Uint8Array };
type ArrayName = keyof typeof ARRAYS;
const ARRAY_NAMES = Object.keys(ARRAYS) as ArrayName[];

type Tagged = { $array: ArrayName; offset: number; length: number } | { $number: string };

function aligned(size: number): number {
  return Math.ceil(size / 8) * 8;
}

function padding(size: number): Uint8Array {
  return new Uint8Array(aligned(size) - size);
}

/** The message in pieces, among which are views of the value's own arrays. */
export function messagePieces(value: unknown): Uint8Array[] {
  const arrays: Uint8Array[] = [];
  let size = 0;
  function replace(this: Record<string, unknown>, key: string, converted: unknown): unknown {
    // A Node Buffer has been through its toJSON by now.
    const item = this[key];
    if (typeof item === 'number' && !Number.isFinite(item)) return { $number: String(item) };
    if (!ArrayBuffer.isView(item)) return converted;
    const name = ARRAY_NAMES.find((candidate) => item instanceof ARRAYS[candidate]);
    if (!name) throw new Error(`A ${item.constructor.name} cannot be sent`);
    const offset = size;
    arrays.push(new Uint8Array(item.buffer, item.byteOffset, item.byteLength), padding(item.byteLength));
    size += aligned(item.byteLength);
    return { $array: name, offset, length: item.byteLength / ARRAYS[name].BYTES_PER_ELEMENT };
  }
  const json = new TextEncoder().encode(JSON.stringify({ value }, replace));
  const head = new Uint8Array(aligned(4 + json.length));
  new DataView(head.buffer).setUint32(0, json.length, true);
  head.set(json, 4);
  return [head, ...arrays];
}

export function encodeMessage(value: unknown): Uint8Array<ArrayBuffer> {
  const pieces = messagePieces(value);
  const message = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    message.set(piece, offset);
    offset += piece.length;
  }
  return message;
}

/** The arrays in the result are views of `message`. */
export function decodeMessage(message: Uint8Array): unknown {
  const ownsBuffer = message.byteOffset === 0 && message.byteLength === message.buffer.byteLength;
  const buffer = (ownsBuffer ? message : new Uint8Array(message)).buffer as ArrayBuffer;
  const jsonLength = new DataView(buffer).getUint32(0, true);
  const start = aligned(4 + jsonLength);
  function revive(_key: string, item: unknown): unknown {
    if (typeof item !== 'object' || item === null) return item;
    const tagged = item as Tagged;
    if ('$number' in tagged) return Number(tagged.$number);
    if (!('$array' in tagged) || !ARRAY_NAMES.includes(tagged.$array)) return item;
    return new ARRAYS[tagged.$array](buffer, start + tagged.offset, tagged.length);
  }
  const json = new TextDecoder().decode(new Uint8Array(buffer, 4, jsonLength));
  return (JSON.parse(json, revive) as { value: unknown }).value;
}
