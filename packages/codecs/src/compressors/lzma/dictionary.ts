import { checkLimit, type Limits } from "@raft-archive/core";
import { paddingFor } from "@raft-archive/core/internal";
import { allocate, COPY_SLACK, copyLiterals, copyMatch } from "../../machinery/lz77/copy.ts";
import { SMALLEST_DICTIONARY } from "./properties.ts";

const FIRST_SIZE = 64 * 1024;
const GROWTH = 4;
const LARGEST_PIECE = 512 * 1024;
// With a length that is a multiple of this, a position in the ring has the same contexts as its position in the stream.
const POSITION_CONTEXTS = 16;

/** The decoder's latest output, in a ring that grows with the data until it has the size that the stream declares. */
export class Dictionary {
  position = 0;

  readonly #reach: number;
  readonly #limits: Limits;
  #ring = allocate(0);
  #bytes = this.#ring.bytes;
  #size = 0;
  #wrapped = false;
  #pieceStart = 0;

  constructor(size: number, limits: Limits) {
    this.#reach = Math.max(size + paddingFor(size, POSITION_CONTEXTS), SMALLEST_DICTIONARY);
    this.#limits = limits;
  }

  forget(): void {
    this.position = 0;
    this.#wrapped = false;
  }

  /** Makes room for a piece of output of at most `wanted` bytes, and returns the position at which it must end. */
  beginPiece(wanted: number): number {
    if (this.position === this.#size && wanted > 0) {
      if (this.#size < this.#reach) this.#grow();
      else [this.position, this.#wrapped] = [0, true];
    }
    this.#pieceStart = this.position;
    return Math.min(this.position + Math.min(wanted, LARGEST_PIECE), this.#size);
  }

  takePiece(): Uint8Array {
    return this.#bytes.slice(this.#pieceStart, this.position);
  }

  reaches(distance: number): boolean {
    return distance >>> 0 < this.#reach && (this.#wrapped || distance >>> 0 < this.position);
  }

  lastByte(): number {
    if (this.position > 0) return this.#bytes[this.position - 1];
    return this.#wrapped ? this.#bytes[this.#size - 1] : 0;
  }

  byteAt(distance: number): number {
    return this.#bytes[this.#indexOf(distance)];
  }

  put(byte: number): void {
    this.#bytes[this.position++] = byte;
  }

  putAll(bytes: Uint8Array): void {
    this.#bytes.set(bytes, this.position);
    this.position += bytes.length;
  }

  copy(distance: number, length: number): void {
    if (distance >>> 0 < this.position) copyMatch(this.#ring, this.position, (distance >>> 0) + 1, length);
    else this.#copyFromLastLap(this.#indexOf(distance), length);
    this.position += length;
  }

  #copyFromLastLap(from: number, length: number): void {
    const beforeEnd = Math.min(this.#size - from, length);
    const to = this.position + beforeEnd;
    copyLiterals(this.#ring, from, this.#ring, this.position, beforeEnd);
    if (length > beforeEnd) copyMatch(this.#ring, to, to, length - beforeEnd);
  }

  #indexOf(distance: number): number {
    const index = this.position - (distance >>> 0) - 1;
    return index < 0 ? index + this.#size : index;
  }

  #grow(): void {
    checkLimit(this.#limits, "decoderMemory", this.#size + 1);
    const wanted = Math.min(Math.max(this.#size * GROWTH, FIRST_SIZE), Math.floor(this.#limits.decoderMemory));
    // A copy spills past its end. Once the ring is full, it must meet only bytes that are out of reach.
    this.#size = wanted < this.#reach ? wanted : this.#reach + COPY_SLACK;
    this.#ring = allocate(this.#size);
    this.#ring.bytes.set(this.#bytes);
    this.#bytes = this.#ring.bytes;
  }
}
