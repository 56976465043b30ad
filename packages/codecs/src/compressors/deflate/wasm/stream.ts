// Inflates a stream in stretches. A long one moves to a worker, and runs ahead of its consumer there.
import type { Source } from "@raft-archive/core";
import { lend, NO_BYTES } from "@raft-archive/core/internal";
import { coreCount } from "@raft-archive/threads";
import { damaged, endedEarly } from "../engine.ts";
import type { Crew } from "./crew.ts";
import { damageOf, inflateStretch, NEEDS_ROOM, type Stretch } from "./inflating.ts";
import type { Kernel } from "./kernel.ts";

const KIB = 1024;
/** Even of the slowest input, which is nothing but headers, this much does not hold the event loop for long. */
const HERE = { input: 128 * KIB, output: 512 * KIB };
/** Long beside the trip, and beside the wait for a busy thread to send the next. */
const AWAY = { input: 512 * KIB, output: 2048 * KIB };
/** Enough to even out runs of small files, where the consumer is slower, and of large ones, where inflating is. */
const STRETCHES_AHEAD = 3;
/** Inflating a byte of input takes about as long as deflating this many. */
export const WORK_PER_BYTE: number = 0.6;
/** The same for a byte of output, which is all there is to go by in a pipe, or where the input is very small. */
const WORK_PER_OUTPUT_BYTE = 0.1;

/** More streams than this would only share the same cores, and each would fill its memory. */
let placesAhead: number | undefined;

export async function* inflateStream(kernel: Kernel, crew: Crew, source: Source): AsyncGenerator<Uint8Array> {
  placesAhead ??= coreCount();
  let isAhead = false;
  let isWanted = true;
  const spares = crew.spareChunks;
  if (source.seekable) crew.expect((source.size - source.position) * WORK_PER_BYTE, 1);

  async function* decode(): AsyncGenerator<Stretch, void> {
    let last: Stretch | undefined;
    while (isWanted && (last?.status === NEEDS_ROOM || (await source.fill(1)))) {
      const input = source.window.subarray(0, (isAhead ? AWAY : HERE).input);
      last = isAhead
        ? await crew.run("inflateStretch", [input], [AWAY.output, last?.pause], spares)
        : inflateStretch(kernel, input, HERE.output, last?.pause, spares.splice(0));
      source.consume(last.consumed);
      spares.push(...last.spares);
      for (const chunk of last.chunks) {
        if (chunk.length === kernel.INFLATE_OUTPUT_SIZE) lend(chunk, () => spares.push(chunk));
        crew.expect(chunk.length * WORK_PER_OUTPUT_BYTE, 1);
      }
      yield last;
      if (!last.pause) return;
    }
  }

  // A generator answers its calls in order, so asking early is all that it takes to run ahead.
  const stretches = decode();
  const asked: Promise<IteratorResult<Stretch, void>>[] = [];
  const ask = (): void => {
    asked.push(stretches.next());
    // It is awaited in its turn.
    asked.at(-1)?.catch(() => {});
  };
  try {
    for (;;) {
      if (asked.length === 0) ask();
      const { value: stretch } = await (asked.shift() as (typeof asked)[0]);
      if (!stretch) return await endedEarly(source);
      if (stretch.pause && !isAhead && crew.isReady && placesAhead > 0) {
        placesAhead--;
        isAhead = true;
      }
      while (isAhead && asked.length < STRETCHES_AHEAD) ask();
      yield* stretch.chunks;
      const damage = damageOf(stretch.status);
      if (damage) throw damaged(damage, source);
      if (!stretch.pause) return;
      // A consumer gives the event loop its turns between chunks, and there may be none for long.
      if (stretch.chunks.length === 0 && stretch.consumed === HERE.input) yield NO_BYTES;
    }
  } finally {
    isWanted = false;
    if (isAhead) placesAhead++;
    await stretches.return();
  }
}
