import { ArchiveError, checkLimit, decodeText, hasMagic, type Limits, type Source } from "@raft-archive/core";
import { viewOf } from "@raft-archive/kit";

const MAGIC = "\x8e\xad\xe8\x01";
const INTRO_SIZE = 16;
const INDEX_ENTRY_SIZE = 16;

// The types of a tag's values.
const INTEGER_WIDTHS = new Map([
  [2, 1],
  [3, 2],
  [4, 4],
  [5, 8],
]);
const BINARY = 7;
const STRING_TYPES = [6, 8, 9];

interface Tag {
  type: number;
  count: number;
  /** From its first value to the end of the header. */
  data: Uint8Array;
}

/** An index of tags, then their values. A tag that is absent, or of another type, has no values. */
export class Header {
  readonly bytes: Uint8Array;
  readonly #tags = new Map<number, Tag>();

  static async read(source: Source, limits: Limits): Promise<Header> {
    const offset = source.position;
    const intro = await source.peek(INTRO_SIZE);
    if (intro.length < INTRO_SIZE) await source.read(INTRO_SIZE);
    if (!hasMagic(intro, MAGIC)) throw damaged();
    const tagCount = viewOf(intro).getUint32(8);
    const size = INTRO_SIZE + tagCount * INDEX_ENTRY_SIZE + viewOf(intro).getUint32(12);
    checkLimit(limits, "metadataSize", size, { offset });
    return new Header(await source.read(size), tagCount);
  }

  private constructor(bytes: Uint8Array, tagCount: number) {
    this.bytes = bytes;
    const view = viewOf(bytes);
    const storeStart = INTRO_SIZE + tagCount * INDEX_ENTRY_SIZE;
    for (let at = INTRO_SIZE; at < storeStart; at += INDEX_ENTRY_SIZE) {
      const [tag, type, offset, count] = [0, 4, 8, 12].map((field) => view.getUint32(at + field));
      this.#tags.set(tag, { type, count, data: bytes.subarray(storeStart + offset) });
    }
  }

  numbers(id: number): number[] {
    const tag = this.#tags.get(id);
    const width = tag && INTEGER_WIDTHS.get(tag.type);
    if (!tag || !width) return [];
    if (tag.count * width > tag.data.length) throw damaged();
    return Array.from({ length: tag.count }, (_, i) =>
      tag.data.subarray(i * width, (i + 1) * width).reduce((sum, byte) => sum * 256 + byte, 0),
    );
  }

  strings(id: number): string[] {
    const tag = this.#tags.get(id);
    if (!tag || !STRING_TYPES.includes(tag.type)) return [];
    const strings: string[] = [];
    for (let start = 0; strings.length < tag.count; ) {
      const end = tag.data.indexOf(0, start);
      if (end < 0) throw damaged();
      strings.push(decodeText(tag.data.subarray(start, end)));
      start = end + 1;
    }
    return strings;
  }

  binary(id: number): Uint8Array | undefined {
    const tag = this.#tags.get(id);
    return tag?.type === BINARY ? tag.data.subarray(0, tag.count) : undefined;
  }
}

function damaged(): ArchiveError {
  return new ArchiveError("corrupt", "the rpm header is damaged");
}
