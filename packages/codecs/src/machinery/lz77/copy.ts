/** Copies go in strides, so they read and write up to this many bytes past their end. Buffers leave room for it. */
export const COPY_SLACK = 32;

const STRIDE = 16;
// From here on a native call is faster than a loop.
const LONG_COPY = 160;

/** Bytes with the view that moves several at once. */
export class WideBytes {
  readonly bytes: Uint8Array;
  readonly view: DataView;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }
}

/** Room for `size` bytes and the slack behind them. */
export function allocate(size: number): WideBytes {
  return new WideBytes(new Uint8Array(size + COPY_SLACK));
}

/** Copies 8 bytes. One move would not serve: a BigInt allocates, and an engine may change the bits of a NaN. */
export const copyEight = (source: DataView, from: number, target: DataView, to: number): void => {
  target.setInt32(to, source.getInt32(from, true), true);
  target.setInt32((to + 4) >>> 0, source.getInt32((from + 4) >>> 0, true), true);
};

/** Copies 16 bytes. Here and in other hot code, `>>> 0` or `| 0` spares a sum its check for overflow. */
export const copyStride = (source: DataView, from: number, target: DataView, to: number): void => {
  target.setInt32(to, source.getInt32(from, true), true);
  target.setInt32((to + 4) >>> 0, source.getInt32((from + 4) >>> 0, true), true);
  target.setInt32((to + 8) >>> 0, source.getInt32((from + 8) >>> 0, true), true);
  target.setInt32((to + 12) >>> 0, source.getInt32((from + 12) >>> 0, true), true);
};

export const copyLiterals = (source: WideBytes, from: number, target: WideBytes, to: number, length: number): void => {
  if (length <= 8) copyEight(source.view, from, target.view, to);
  else copyManyLiterals(source, from, target, to, length);
};

function copyManyLiterals(source: WideBytes, from: number, target: WideBytes, to: number, length: number): void {
  if (length >= LONG_COPY) target.bytes.set(source.bytes.subarray(from, from + length), to);
  else for (let done = 0; done < length; done += STRIDE) copyStride(source.view, from + done, target.view, to + done);
}

/** Repeats the bytes that begin `distance` before `to`. They may run on into the copy itself. */
export function copyMatch({ bytes, view }: WideBytes, to: number, distance: number, length: number): void {
  const from = to - distance;
  if (length < LONG_COPY) {
    if (distance >= 4) for (let done = 0; done < length; done += STRIDE) copyStride(view, from + done, view, to + done);
    else for (let done = 0; done < length; done++) bytes[to + done] = bytes[from + done];
  } else if (distance === 1) bytes.fill(bytes[from], to, to + length);
  else {
    // Each pass doubles the run of the pattern.
    for (let done = 0; done < length; done = 2 * done + distance) {
      bytes.copyWithin(to + done, from, from + Math.min(done + distance, length - done));
    }
  }
}
