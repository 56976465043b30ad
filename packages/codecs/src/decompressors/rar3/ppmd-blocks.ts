import type { Limits } from "@raft-archive/core";
import type { MsbBitReader } from "../../machinery/huffman/index.ts";
import type { OutputWindow } from "../../machinery/window/index.ts";
import { CarrylessRangeDecoder, END_OF_DATA, Ppmd7Model, type RangeDecoder } from "../ppmd/index.ts";
import { damaged } from "../rar/damaged.ts";
import { BITS_PER_STEP } from "../rar/decoder.ts";
import type { Blocks, Outcome } from "./blocks.ts";

const HEADER = { order: 0x1f, newModel: 0x20, newEscape: 0x40 };
const COMMAND = { endOfBlock: 0, endOfFile: 2, filter: 3, match: 4, run: 5 };
const DEFAULT_ESCAPE = 2;
const MEGABYTE = 1024 * 1024;

/** PPMd variant H. One byte value is set aside to introduce commands, such as a long match. */
export class PpmdBlocks implements Blocks {
  readonly #limits: Limits;
  #model!: Ppmd7Model;
  #coder!: RangeDecoder;
  #escape = DEFAULT_ESCAPE;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  begin(bits: MsbBitReader): void {
    const header = bits.read(7);
    if (header & HEADER.newModel) {
      const steps = (header & HEADER.order) + 1;
      const order = steps <= 16 ? steps : 16 + (steps - 16) * 3;
      this.#model = new Ppmd7Model({ order, memorySize: (bits.read(8) + 1) * MEGABYTE, limits: this.#limits });
    } else if (!this.#model) throw damaged("a PPMd block carries on from a model that was never set up");
    if (header & HEADER.newEscape) this.#escape = bits.read(8);
    this.#coder = new CarrylessRangeDecoder(() => bits.read(8));
  }

  decode(bits: MsbBitReader, window: OutputWindow, limit: number): Outcome {
    const stop = bits.bitsLeft - BITS_PER_STEP;
    while (window.total < limit && bits.bitsLeft > stop) {
      const byte = this.#nextByte();
      if (byte !== this.#escape) {
        window.literal(byte);
        continue;
      }
      switch (this.#nextByte()) {
        case COMMAND.endOfBlock:
          return "end of block";
        case COMMAND.endOfFile:
          return "end of block and file";
        case COMMAND.filter:
          return "filter";
        case COMMAND.match: {
          const distance = (this.#nextByte() << 16) | (this.#nextByte() << 8) | this.#nextByte();
          window.copy(distance + 2, this.#nextByte() + 32);
          break;
        }
        case COMMAND.run:
          window.copy(1, this.#nextByte() + 4);
          break;
        default:
          window.literal(byte);
      }
    }
    return "paused";
  }

  readRecordByte(): number {
    return this.#nextByte();
  }

  #nextByte(): number {
    const symbol = this.#model.decodeSymbol(this.#coder);
    if (symbol === END_OF_DATA) throw damaged("the PPMd model has no symbol for it");
    return symbol;
  }
}
