import type { Source } from "@raft-archive/core";
import { copyOf } from "@raft-archive/core/contract";
import { defineTask } from "@raft-archive/threads";
import { type Decoded, type DecodeOptions, outputOf, Relay, type Step } from "../../../threads/index.ts";
import { LARGEST_PACKET, RANGE_HEADER_SIZE } from "../model.ts";
import { parseProperties } from "../properties.ts";
import type { Input, Progress, Settings } from "./lzma-task.ts";

// Keeps one step short where the data hardly compresses.
const MOST_INPUT_PER_STEP = 128 * 1024;
const SMALL_WORK = 4 * 1024 * 1024;

const task = defineTask(() => import("./lzma-task.ts"));

export interface LzmaOptions extends DecodeOptions {
  /** The context byte and the dictionary size: five bytes. */
  properties: Uint8Array;
  /** The decoded size. With it, the stream may or may not have an end marker. Without, it must. */
  size?: number;
}

/** Decodes one raw LZMA stream, and leaves `source` just past it. */
export async function* decodeLzma(source: Source, options: LzmaOptions): AsyncGenerator<Uint8Array> {
  const { size = Infinity, limits, threads } = options;
  const properties = parseProperties(options.properties);
  const settings = { ...properties, size, limits, rangeHeader: await source.read(RANGE_HEADER_SIZE) };
  const relay = new Relay(task, settings, { limits, threads, smallWork: SMALL_WORK });
  for await (const decoded of relay.results(submitInput(source, relay))) yield* outputOf(decoded);
}

/** Only the decoder can tell where a step's input ends, so each waits for the one before it, and counts as that. */
async function* submitInput(source: Source, relay: Relay<Settings, Input, Progress>): AsyncGenerator<Step<Decoded>> {
  for (let size = 0; ; ) {
    const isAll = !(await source.fill(LARGEST_PACKET));
    const bytes = copyOf(source.look(MOST_INPUT_PER_STEP));
    const step = await relay.submit({ bytes, isAll }, size);
    const result = await step.result;
    const { consumed = 0, produced = 0, hasEnded = true } = result.value ?? {};
    // This throws the source's own error for a cut input.
    await source.skip(consumed);
    size = Math.max(consumed, produced);
    yield { ...step, size, result };
    if (hasEnded) return;
  }
}
