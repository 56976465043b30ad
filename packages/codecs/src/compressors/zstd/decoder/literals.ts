import { allocate, type WideBytes } from "../../../machinery/lz77/copy.ts";
import { COMPRESSED, damaged, HUFFMAN_SIZE_BITS, MAX_BLOCK_SIZE, RAW, RLE } from "../format.ts";
import { type BlockCursor, bitsAt, input } from "./block-input.ts";
import { decodeHuffman, type HuffmanTree, readHuffmanTree } from "./huffman.ts";

/** The literals of the block in hand. */
export const literals: WideBytes = allocate(MAX_BLOCK_SIZE);

// By the size format of raw or repeated literals: how many bits their count has.
const PLAIN_SIZE_BITS = [5, 12, 5, 20];

export class LiteralsDecoder {
  #tree?: HuffmanTree;

  /** Fills `literals` and returns their count. */
  decode(cursor: BlockCursor): number {
    const header = cursor.at * 8;
    const type = bitsAt(header, 2);
    const sizeFormat = bitsAt(header + 2, 2);
    const plain = type === RAW || type === RLE;
    const sizeBits = (plain ? PLAIN_SIZE_BITS : HUFFMAN_SIZE_BITS)[sizeFormat];
    const sizesStart = sizeBits === 5 ? 3 : 4;
    cursor.take((sizesStart + (plain ? sizeBits : 2 * sizeBits)) >> 3);
    const count = bitsAt(header + sizesStart, sizeBits);
    if (count > MAX_BLOCK_SIZE) throw damaged("a block has too many literals");

    if (type === RAW) literals.bytes.set(input.subarray(cursor.take(count), cursor.at));
    else if (type === RLE) literals.bytes.fill(cursor.byte(), 0, count);
    else {
      const section = cursor.section(bitsAt(header + sizesStart + sizeBits, sizeBits));
      if (type === COMPRESSED) this.#tree = readHuffmanTree(section);
      if (!this.#tree) throw damaged("a block repeats a Huffman tree that was never given");
      decodeHuffman(this.#tree, section, sizeFormat === 0 ? 1 : 4, literals.view, count);
    }
    return count;
  }
}
