// What a thread does for the engine.
import { deflateBlock, deflateMembers } from "./deflating.ts";
import { inflateMembers, inflateStretch } from "./inflating.ts";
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
