// The filters that only RAR 3 has.

import { viewOf } from "@raft-archive/kit";
import type { Transform } from "../rar/filter-queue.ts";
import { AdaptivePredictor, signed } from "../rar/predictor.ts";

const PIXEL_SIZE = 3;

const BUNDLE_SIZE = 16;
// A bundle is left alone unless this many bytes remain from its start.
const BUNDLE_MARGIN = 22;
const TEMPLATE_BITS = 5;
const INSTRUCTION_BITS = 41;
const OPCODE_AT = 37;
const TARGET_AT = 13;
const TARGET_MASK = 0xfffff;
const CALL = 5;
/** For each pair of templates from 16 on, a bit for each of the three instructions that is a branch. */
const BRANCH_SLOTS = [0b100, 0b110, 0, 0b111, 0b100, 0, 0b100, 0];

/** The targets of Itanium calls, counted in bundles of three instructions, were made absolute. */
export function restoreItaniumBranches(block: Uint8Array, position: number): Uint8Array {
  const view = viewOf(block);
  for (let at = 0; at + BUNDLE_MARGIN <= block.length; at += BUNDLE_SIZE) {
    const branches = block[at] & 0x10 ? BRANCH_SLOTS[(block[at] & 0x0f) >> 1] : 0;
    for (let slot = 0; slot < 3; slot++) {
      if (!(branches & (1 << slot))) continue;
      const instruction = 8 * at + TEMPLATE_BITS + slot * INSTRUCTION_BITS;
      const opcodeBit = instruction + OPCODE_AT;
      if (((view.getUint16(opcodeBit >> 3, true) >> (opcodeBit & 7)) & 0x0f) !== CALL) continue;
      const [index, shift] = [(instruction + TARGET_AT) >> 3, (instruction + TARGET_AT) & 7];
      const word = view.getInt32(index, true);
      const target = ((word >> shift) - (position >>> 4) - at / BUNDLE_SIZE) & TARGET_MASK;
      view.setInt32(index, (word & ~(TARGET_MASK << shift)) | (target << shift), true);
    }
  }
  return block;
}

/**
 * 24-bit pixels. Green was taken from red and blue, and each colour stored by itself as the errors of PNG's Paeth
 * predictor. `upperLeft` is how many bytes back that neighbour lies.
 */
export function imageFilter(upperLeft: number, firstRed: number): Transform {
  return (block) => {
    const image = new Uint8Array(block.length);
    for (let colour = 0, from = 0; colour < PIXEL_SIZE; colour++) {
      for (let to = colour, left = 0; to < image.length; to += PIXEL_SIZE) {
        const corner = to - upperLeft;
        const expected = corner < 0 ? left : paeth(left, image[corner + PIXEL_SIZE], image[corner]);
        left = (expected - block[from++]) & 0xff;
        image[to] = left;
      }
    }
    for (let red = firstRed; red + PIXEL_SIZE <= image.length; red += PIXEL_SIZE) {
      image[red] += image[red + 1];
      image[red + 2] += image[red + 1];
    }
    return image;
  };
}

function paeth(left: number, above: number, corner: number): number {
  const leftError = Math.abs(above - corner);
  const aboveError = Math.abs(left - corner);
  const cornerError = Math.abs(left + above - 2 * corner);
  if (leftError <= aboveError && leftError <= cornerError) return left;
  return aboveError <= cornerError ? above : corner;
}

/** Each channel was stored by itself, as the errors of a prediction from its last three changes. */
export function audioFilter(channels: number): Transform {
  return (block) => {
    const samples = new Uint8Array(block.length);
    for (let channel = 0, from = 0; channel < channels && from < block.length; channel++) {
      const predictor = new AdaptivePredictor(3);
      const { inputs } = predictor;
      for (let to = channel, count = 0, last = 0; to < samples.length; to += channels, count++) {
        const sample = predictor.restore(last, block[from++]);
        if (count % 32 === 0) predictor.adapt();
        const change = signed(sample - last);
        inputs[2] = inputs[1];
        inputs[1] = change - inputs[0];
        inputs[0] = change;
        samples[to] = last = sample;
      }
    }
    return samples;
  };
}
