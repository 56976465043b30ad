import type { Entry, Progress } from "@raft-archive/all";
import type { Member } from "@raft-archive/core/internal";
import { counted, readableSize } from "./display.ts";

interface Sums {
  entries: number;
  size: number;
  packedSize?: number;
  /** The packed size as a share of the size. */
  ratio?: number;
}

/** The last line of `list --totals`. */
export class Totals {
  #entries = 0;
  #size = 0;
  /** NaN once a file has not stated its own. */
  #packedSize = 0;

  /** A content whose size nothing states is read to count it. */
  async add({ type, size, compressedSize }: Entry, member: Member): Promise<void> {
    this.#entries++;
    if (type !== "file") return;
    this.#packedSize += compressedSize ?? Number.NaN;
    if (size !== undefined) this.#size += size;
    else for await (const { length } of member.open(true)) this.#size += length;
  }

  /** All entries together take the archive's own length. Some of them have a packed size only if each states one. */
  of({ entries, inputSize, inputBytes }: Progress): Sums {
    const packedSize = entries === this.#entries ? (inputSize ?? inputBytes) : this.#packedSize;
    const sums = { entries: this.#entries, size: this.#size };
    if (Number.isNaN(packedSize)) return sums;
    return { ...sums, packedSize, ratio: sums.size > 0 ? Number((packedSize / sums.size).toPrecision(4)) : undefined };
  }

  describe({ entries, size, packedSize, ratio }: Sums): string {
    const packed = packedSize === undefined ? "" : `, packed ${readableSize(packedSize)}`;
    const share = ratio === undefined ? "" : ` (${(ratio * 100).toFixed(1)}%)`;
    return `${counted(entries, "entry", "entries")}, ${readableSize(size)}${packed}${share}`;
  }
}
