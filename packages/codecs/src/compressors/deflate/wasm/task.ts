// What a thread does for the engine.
import { NO_BYTES } from "@raft-archive/core/contract";
import { deflateBlock, deflateMembers } from "./deflating.ts";
import { inflateMembers, inflateStretch, type Start, type Stretch } from "./inflating.ts";
import { type Kernel, loadDeflateKernel } from "./kernel.ts";

export interface Jobs {
  deflateBlock: typeof deflateBlock;
  deflateMembers: typeof deflateMembers;
  inflateMembers: typeof inflateMembers;
  inflateStretch: typeof inflateStretch;
}

const JOBS: Jobs = { deflateBlock, deflateMembers, inflateMembers, inflateStretch };

type Job = (kernel: Kernel, input: Uint8Array, settings: unknown, output?: Uint8Array) => unknown;

async function neededKernel(): Promise<Kernel> {
  const kernel = await loadDeflateKernel();
  if (!kernel) throw new Error("this thread cannot run WebAssembly");
  return kernel;
}

export async function prepare(): Promise<void> {
  await neededKernel();
}

/** The input goes back with the result, so that its buffer can carry the next. */
export async function work(
  name: keyof Jobs,
  input: Uint8Array,
  settings: unknown,
  output?: Uint8Array,
): Promise<{ result: unknown; input: Uint8Array }> {
  return { result: await (JOBS[name] as Job)(await neededKernel(), input, settings, output), input };
}

export interface Inflater {
  /** Adds `input` to what is unused, and decodes into `room`. Inputs that are used up come back. */
  inflate(input: Uint8Array, room: Uint8Array): { stretch?: Stretch; used: Uint8Array[] };
}

/** The rest of one stream, whose next stretch need not wait for the last to be answered. */
export async function createInflater(start: Start): Promise<Inflater> {
  const kernel = await neededKernel();
  const inputs: Uint8Array[] = [];
  let from: Start | undefined = start;
  return {
    inflate(input, room) {
      if (!from) return { used: [] };
      if (input.length > 0) inputs.push(input);
      const stretch = inflateStretch(kernel, inputs[0] ?? NO_BYTES, from, room);
      // The pause is moved to the caller with the result.
      from = stretch.pause && {
        state: stretch.pause.state.slice(),
        window: stretch.pause.window.slice(),
        crc: from.crc === undefined ? undefined : stretch.crc,
      };
      if (inputs.length > 0) inputs[0] = inputs[0].subarray(stretch.consumed);
      return { stretch, used: inputs[0]?.length === 0 ? inputs.splice(0, 1) : [] };
    },
  };
}
