// Inflates a stream in stretches. A long one moves to a worker, and runs ahead of its consumer there.
import type { Source } from "@raft-archive/core";
import { flatten, iterate, type Steps, wait } from "@raft-archive/core/contract";
import type { Session } from "@raft-archive/threads";
import { Lookahead, type Step } from "../../../threads/index.ts";
import { damaged, endedEarly, type Sum } from "../engine.ts";
import type { Crew } from "./crew.ts";
import { damageOf, inflateStretch, NEEDS_INPUT, NEEDS_ROOM, type Start, type Stretch } from "./inflating.ts";
import type { Kernel } from "./kernel.ts";
import type { Inflater } from "./task.ts";

const KIB = 1024;
/** It stays in the processor's cache. Even the slowest input, all headers, does not hold the event loop for long. */
export const HERE: Readonly<{ input: number; output: number }> = { input: 128 * KIB, output: 256 * KIB };
/** Long beside the trip. */
const AWAY = { input: 320 * KIB, output: 1536 * KIB };
/** Enough to even out runs of small files, where the consumer is slower, and of large ones, where inflating is. */
const STRETCHES_AHEAD = 3;
/** Inflating a byte of input takes about as long as deflating this many. Long matches add too little to count. */
export const WORK_PER_BYTE: number = 0.6;

export function inflateStream(kernel: Kernel, crew: Crew, source: Source, sum?: Sum): AsyncIterable<Uint8Array> {
  return iterate(new Inflation(kernel, crew, source, sum).chunks());
}

class Inflation {
  readonly #kernel: Kernel;
  readonly #crew: Crew;
  readonly #source: Source;
  readonly #sum?: Sum;
  /** The last stretch that was handed over, and where its input ends. */
  #last?: Stretch;
  #position: number;

  constructor(kernel: Kernel, crew: Crew, source: Source, sum: Sum | undefined) {
    this.#kernel = kernel;
    this.#crew = crew;
    this.#source = source;
    this.#sum = sum;
    this.#position = source.position;
  }

  /** An empty chunk is passed on too, as a consumer gives the event loop its turns between chunks. */
  *chunks(): Steps<void, Uint8Array> {
    const [crew, source] = [this.#crew, this.#source];
    for (let hasBeenAway = false; !this.#last || this.#last.pause; source.consume(this.#position - source.position)) {
      if (crew.isReady && this.#last && !hasBeenAway) {
        hasBeenAway = true;
        yield* this.#away();
        continue;
      }
      if (this.#last?.status !== NEEDS_ROOM && !(yield* wait(source.fill(1)))) yield endedEarly(source);
      const room = crew.outputs.take(HERE.output);
      const stretch = inflateStretch(this.#kernel, source.look(HERE.input), this.#from(), room);
      const isFirst = !this.#last;
      yield this.#accept(stretch);
      // Not sooner, as detection needs only the first stretch.
      if (!source.seekable) crew.expect(stretch.consumed * WORK_PER_BYTE, 1);
      else if (isFirst && stretch.pause) crew.expect((source.size - source.position) * WORK_PER_BYTE, 1);
      crew.outputs.giveBack(room);
    }
    const damage = damageOf(this.#last.status);
    if (damage) throw damaged(damage, source);
  }

  #from(): Start {
    return { ...this.#last?.pause, crc: this.#sum?.crc };
  }

  #accept(stretch: Stretch): Uint8Array {
    this.#last = stretch;
    this.#position += stretch.consumed;
    if (this.#sum) this.#sum.crc = stretch.crc;
    return stretch.output;
  }

  /** Goes on until the stream or the input ends, or the worker fails. What is left is then done here. */
  *#away(): Steps<void, Uint8Array> {
    const session = yield* wait(this.#crew.openInflater(this.#from()));
    if (!session) return;
    const ahead = new Lookahead<Stretch | undefined>({
      lead: () => STRETCHES_AHEAD * AWAY.output,
      cancel: session.close,
    });
    const results = iterate(ahead.results(iterate(this.#send(session))));
    yield* flatten(results, (stretch) => (stretch ? [this.#accept(stretch)] : []));
  }

  /** The input is only peeked into, as none but the worker can tell how much of it belongs to the stream. */
  *#send(session: Session<Inflater>): Steps<void, Step<Stretch | undefined>> {
    const [crew, source] = [this.#crew, this.#source];
    let [sent, used] = [source.position, source.position];
    let latest = this.#last;
    // What was sent on past the end, or past a failure, gives nothing.
    const note = (stretch: Stretch | undefined): Stretch | undefined => {
      latest &&= stretch;
      used += latest?.consumed ?? 0;
      return latest;
    };
    while (latest?.pause) {
      source.consume(this.#position - source.position);
      const start = sent - source.position;
      // A file is read well ahead. A stream may stall, so it is read only once the worker has run dry.
      const isDry = used === sent && latest.status === NEEDS_INPUT;
      const wantsInput = source.seekable ? sent - used < STRETCHES_AHEAD * AWAY.input : isDry;
      if (wantsInput && !(yield* wait(source.fill(start + 1))) && isDry) return;
      const input = crew.join([source.look(wantsInput ? start + AWAY.input : start).subarray(start)]);
      sent += input.length;
      const result = crew.inflateOn(session, input, AWAY.output).then(note);
      yield { size: AWAY.output, result, release: (stretch) => stretch && crew.outputs.giveBack(stretch.output) };
      if (!source.seekable) yield result;
    }
  }
}
