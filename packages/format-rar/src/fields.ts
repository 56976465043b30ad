import { ArchiveError } from "@raft-archive/core";
import { FieldCursor } from "@raft-archive/kit";

const LONGEST_VARIABLE_INTEGER = 10;

/** The fields of a header in either format. */
export class Fields extends FieldCursor {
  readonly #offset: number;

  /** `offset` is where the header stands in its volume, for errors. */
  constructor(bytes: Uint8Array, offset: number) {
    super(bytes);
    this.#offset = offset;
  }

  /** RAR 5's integer: seven bits a byte, lowest first, with the top bit set while more follow. */
  variable(): number {
    let value = 0;
    for (let count = 0, weight = 1; count < LONGEST_VARIABLE_INTEGER; count++, weight *= 0x80) {
      const byte = this.uint8();
      value += (byte & 0x7f) * weight;
      if (byte < 0x80) return value;
    }
    throw this.corrupt("a number in a header has no end");
  }

  /** Bytes that outlive the header. A view would keep the whole read buffer alive. */
  copy(length: number): Uint8Array {
    return new Uint8Array(this.bytes(length));
  }

  /** The next `length` bytes as fields of their own. */
  part(length: number): Fields {
    return new Fields(this.bytes(length), this.#offset);
  }

  /** Refuses a size that a number cannot hold exactly. */
  checkSize(size: number): number {
    if (!Number.isSafeInteger(size)) throw this.corrupt("a header states an impossible size");
    return size;
  }

  corrupt(message: string): ArchiveError {
    return new ArchiveError("corrupt", message, { offset: this.#offset });
  }

  protected tooShort(): ArchiveError {
    return this.corrupt("a header is too short for its fields");
  }
}
