import { ArchiveError } from "@raft-archive/core";
import { FieldCursor } from "@raft-archive/kit";
import * as tag from "../tags.ts";

export function badHeader(reason: string): ArchiveError {
  return new ArchiveError("corrupt", `the header is damaged: ${reason}`);
}

/** Reads the values that a header is made of. */
export class HeaderCursor extends FieldCursor {
  /** The first byte's leading ones count the low bytes that follow it. Its other bits are the highest. */
  number(): number {
    const first = this.uint8();
    const length = Math.clz32(~(first << 24));
    let value = (first & (0xff >> length)) * 256 ** length;
    for (let i = 0; i < length; i++) value += this.uint8() * 256 ** i;
    if (!Number.isSafeInteger(value)) throw badHeader("a number is impossibly large");
    return value;
  }

  /** How many things follow, each of a byte or more. */
  count(): number {
    const count = this.number();
    if (count > this.left) throw badHeader("a count is larger than the header has room for");
    return count;
  }

  flags(count: number): boolean[] {
    const bytes = this.bytes(Math.ceil(count / 8));
    return Array.from({ length: count }, (_, i) => (bytes[i >>> 3] & (0x80 >> (i & 7))) !== 0);
  }

  /** Which of `count` things have a value: all of them, or those with a flag. */
  presence(count: number): boolean[] {
    return this.uint8() ? new Array(count).fill(true) : this.flags(count);
  }

  /** The optional checksums of `count` things. */
  crcs(count: number): (number | undefined)[] {
    return this.accept(tag.CRCS) ? this.presence(count).map((has) => (has ? this.uint32() : undefined)) : [];
  }

  expect(wanted: number): void {
    const found = this.uint8();
    if (found !== wanted) throw badHeader(`tag ${found} stands where tag ${wanted} belongs`);
  }

  /** The format lets a list lie in a stream of its own, though 7-Zip does not write that. */
  expectInline(): void {
    if (this.uint8() !== 0) throw new ArchiveError("unsupported", "a header with external parts is not supported");
  }

  /** Tagged parts that state their length, up to the end tag. */
  *properties(): Generator<[tag: number, value: HeaderCursor]> {
    for (let found = this.number(); found !== tag.END; found = this.number()) {
      yield [found, new HeaderCursor(this.bytes(this.number()))];
    }
  }

  protected tooShort(): ArchiveError {
    return badHeader("it ends too early");
  }
}
