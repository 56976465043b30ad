// Enters a stream between two of its blocks, and finds such places in a stream that is read once.
import type { Source } from "@raft-archive/core";
import { iterate, type Steps, threshold, wait } from "@raft-archive/core/contract";
import { joinCrc32 } from "../../../checksums/crc32/combine.ts";
import { damaged, endedEarly, type Part, type PartInflater, type Sum } from "../engine.ts";
import type { Crew } from "./crew.ts";
import { damageOf, inflateStretch, NEEDS_INPUT, type Stretch } from "./inflating.ts";
import type { Kernel } from "./kernel.ts";
import { HERE, WORK_PER_BYTE } from "./stream.ts";

export function createPartInflater(kernel: Kernel, crew: Crew): PartInflater {
  return {
    async inflate(bytes, { size, crc, skippedBits, window }) {
      crew.expect(bytes.length * WORK_PER_BYTE, 1);
      const from = { crc: 0, window, skippedBits };
      const { output, ...end } = await crew.run("inflateStretch", [bytes], from, Math.max(size, 1));
      if (damageOf(end.status) || output.length !== size || end.crc !== crc) return undefined;
      return { output, endsBetweenBlocks: end.status === NEEDS_INPUT && end.spareBits === 0 };
    },
    expect: (length) => crew.expect(length * WORK_PER_BYTE, Infinity),
    threads: () => (crew.isReady ? crew.threads : 1),
    survey: (source, sum, plan) => iterate(survey(kernel, crew, source, sum, plan)),
  };
}

function* survey(
  kernel: Kernel,
  crew: Crew,
  source: Source,
  sum: Sum,
  plan: Parameters<PartInflater["survey"]>[2],
): Steps<void, Uint8Array> {
  let part: Part = { offset: source.position, length: 0, size: 0, crc: 0 };
  for (let last: Stretch | undefined; !last || last.pause; ) {
    if ((!last || last.status === NEEDS_INPUT) && !(yield* wait(source.fill(1)))) yield endedEarly(source);
    const room = crew.outputs.take(HERE.output);
    const stopsAtBlockEnd = part.size >= threshold(plan.partSize());
    last = inflateStretch(kernel, source.look(HERE.input), { ...last?.pause, crc: part.crc, stopsAtBlockEnd }, room);
    source.consume(last.consumed);
    part.size += last.output.length;
    part.crc = last.crc;
    yield last.output;
    crew.outputs.giveBack(room);
    const damage = damageOf(last.status);
    if (damage) throw damaged(damage, source);
    if (last.pause && !(stopsAtBlockEnd && last.spareBits !== undefined)) continue;
    const bit = source.position * 8 - (last.spareBits ?? 0);
    plan.note({ ...part, length: Math.ceil(bit / 8) - part.offset });
    sum.crc = joinCrc32(sum.crc, part.crc, part.size);
    part = {
      offset: Math.floor(bit / 8),
      length: 0,
      size: 0,
      crc: 0,
      skippedBits: bit % 8,
      window: last.pause?.window,
    };
  }
}
