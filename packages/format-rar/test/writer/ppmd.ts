import fs from "node:fs";
import { DEFAULT_LIMITS } from "@raft-archive/core";
import { join, run, scratch } from "testkit";
import { Ppmd7Model } from "../../../codecs/src/decompressors/ppmd/index.ts";
import { SevenZipRangeDecoder } from "../../../codecs/src/decompressors/ppmd/range-decoders.ts";

const SEVEN_ZIP_HEADER_SIZE = 32;

/** RAR and 7z share the PPMd model but not the range coder. So 7-Zip compresses, and its choices are coded anew. */
export class PpmdCoder {
  #symbols = [];

  get isNew() {
    return this.#symbols.length === 0;
  }

  /** One block, with the model as the earlier blocks left it. */
  encode(symbols) {
    const earlier = this.#symbols.length;
    this.#symbols = this.#symbols.concat(symbols);
    // 7-Zip shrinks the model for a small input, so zeros follow.
    const cwd = scratch({ input: join(Uint8Array.from(this.#symbols), new Uint8Array(64 * 1024)) });
    run("7z", ["a", "-m0=PPMd:o=6:mem=1m", "-mf=off", "-mhc=off", "packed.7z", "input"], { cwd });
    const packed = fs.readFileSync(`${cwd}/packed.7z`);

    let at = SEVEN_ZIP_HEADER_SIZE;
    const recorder = new Recorder(new SevenZipRangeDecoder(() => packed[at++]));
    const model = new Ppmd7Model({ order: 6, memorySize: 2 ** 20, limits: DEFAULT_LIMITS });
    for (let i = 0; i < this.#symbols.length; i++) {
      if (i === earlier) recorder.choices = [];
      model.decodeSymbol(recorder);
    }
    return encodeCarryless(recorder.choices);
  }
}

class Recorder {
  choices = [];

  constructor(decoder) {
    this.decoder = decoder;
  }

  findSlot(total) {
    this.total = total;
    return this.decoder.findSlot(total);
  }

  take(start, length) {
    this.choices.push([start, length, this.total]);
    this.decoder.take(start, length);
  }

  takeRest(start) {
    this.take(start, this.total - start);
  }

  decodeHit(probability) {
    const hit = this.decoder.decodeHit(probability);
    this.choices.push(hit ? [0, probability, 2 ** 14] : [probability, 2 ** 14 - probability, 2 ** 14]);
    return hit;
  }
}

function encodeCarryless(choices) {
  const bytes = [];
  let [low, range] = [0, 0xffffffff];
  for (const [start, length, total] of choices) {
    const step = Math.floor(range / total);
    [low, range] = [(low + start * step) >>> 0, length * step];
    while ((low ^ (low + range)) >>> 24 === 0 || range < 2 ** 15) {
      if ((low ^ (low + range)) >>> 24 !== 0) range = -low & (2 ** 15 - 1);
      bytes.push(low >>> 24);
      [low, range] = [(low << 8) >>> 0, (range << 8) >>> 0];
    }
  }
  return [...bytes, ...[24, 16, 8, 0].map((shift) => (low >>> shift) & 0xff)];
}
