// Inflates a stream in stretches. A long one moves to a worker, and runs ahead of its consumer there.
import type { Source } from "@raft-archive/core";
import { flatten, iterate, type Steps, wait } from "@raft-archive/core/contract";
import { Lookahead, type Step } from "../../../threads/index.ts";
import { damaged, endedEarly } from "../engine.ts";
import { type Crew, OUTPUT_SIZE } from "./crew.ts";
import { damageOf, inflateStretch, NEEDS_ROOM, type Stretch } from "./inflating.ts";
import type { Kernel } from "./kernel.ts";

const KIB = 1024;
/** Even of the slowest input, which is nothing but headers, this much does not hold the event loop for long. */
const HERE = { input: 128 * KIB, output: 512 * KIB };
/** Long beside the trip, and beside the wait for a busy thread to send the next. */
const AWAY = { input: 512 * KIB, output: OUTPUT_SIZE };
/** Enough to even out runs of small files, where the consumer is slower, and of large ones, where inflating is. */
const LEAD = 4 * AWAY.output;
/** Inflating a byte of input takes about as long as deflating this many. */
export const WORK_PER_BYTE: number = 0.6;
/** The same for a byte of output, which is all there is to go by in a pipe, or where the input is very small. */
const WORK_PER_OUTPUT_BYTE = 0.1;

export function inflateStream(kernel: Kernel, crew: Crew, source: Source): AsyncIterable<Uint8Array> {
  if (source.seekable) crew.expect((source.size - source.position) * WORK_PER_BYTE, 1);
  const release = ({ output }: Stretch): void => crew.outputs.giveBack(output);

  /** Only the decoder can tell where a stretch's input ends, so each waits for the one before it. */
  function* stretches(): Steps<void, Step<Stretch>> {
    for (let last: Stretch | undefined; ; ) {
      if (last?.status !== NEEDS_ROOM && !(yield* wait(source.fill(1)))) yield* wait(endedEarly(source));
      last = crew.isReady
        ? yield* wait(crew.run("inflateStretch", [source.look(AWAY.input)], last?.pause, AWAY.output))
        : inflateStretch(kernel, source.look(HERE.input), last?.pause, crew.outputs.take(HERE.output));
      source.consume(last.consumed);
      crew.expect(last.output.length * WORK_PER_OUTPUT_BYTE, 1);
      yield { size: AWAY.output, result: last, release };
      const damage = damageOf(last.status);
      if (damage) throw damaged(damage, source);
      if (!last.pause) return;
    }
  }

  const ahead = new Lookahead<Stretch>({ lead: () => (crew.isReady ? LEAD : 0) });
  // An empty chunk is passed on too, as a consumer gives the event loop its turns between chunks.
  return iterate(flatten(iterate(ahead.results(iterate(stretches()))), ({ output }) => [output]));
}
