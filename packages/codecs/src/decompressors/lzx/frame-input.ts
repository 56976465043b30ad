import { ArchiveError } from "@raft-archive/core";
import { MsbBitReader } from "../../machinery/huffman/index.ts";

/** One frame's input: bits in little-endian words of sixteen, broken by the plain bytes of uncompressed blocks. */
export class FrameInput {
  readonly #bytes: Uint8Array;
  /** The input with each word's bytes exchanged, for words at even and at odd offsets. */
  readonly #swapped: Uint8Array[] = [];
  /** Where the bits began, or without them, where the next plain byte is. */
  #at = 0;
  #bits?: MsbBitReader;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get bits(): MsbBitReader {
    const parity = this.#at & 1;
    this.#swapped[parity] ??= swapPairs(this.#bytes.subarray(parity));
    this.#bits ??= new MsbBitReader(this.#swapped[parity].subarray(this.#at - parity));
    return this.#bits;
  }

  /** Whether more bits were taken than there are. */
  get overrun(): boolean {
    return this.#bits !== undefined && this.#bits.bitsLeft < 0;
  }

  get hasPlainByte(): boolean {
    return this.#at < this.#bytes.length;
  }

  /** Passes the padding before plain bytes, which is a whole word where none would be needed. */
  leaveBits(): void {
    this.#at += ((this.bits.bitPosition >> 4) + 1) * 2;
    this.#bits = undefined;
  }

  readPlain(length: number): Uint8Array {
    this.#at += length;
    if (this.#at > this.#bytes.length) throw endedEarly();
    return this.#bytes.subarray(this.#at - length, this.#at);
  }
}

export function damaged(reason: string): ArchiveError {
  return new ArchiveError("corrupt", `the LZX data is damaged: ${reason}`);
}

export function endedEarly(): ArchiveError {
  return damaged("a frame ends too soon");
}

function swapPairs(bytes: Uint8Array): Uint8Array {
  const swapped = new Uint8Array(bytes.length & ~1);
  for (let at = 0; at < swapped.length; at += 2) {
    swapped[at] = bytes[at + 1];
    swapped[at + 1] = bytes[at];
  }
  return swapped;
}
