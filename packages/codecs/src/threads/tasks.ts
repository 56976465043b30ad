/** The work that a thread can be given. Each module exports `compress(block, settings)`, a pure function. */
interface Tasks {
  bzip2: typeof import("../compressors/bzip2/task.ts");
  lz4: typeof import("../compressors/lz4/task.ts");
  lzma: typeof import("../compressors/lzma/task.ts");
  lzo: typeof import("../compressors/lzo/task.ts");
  zstd: typeof import("../compressors/zstd/task.ts");
}

export type TaskName = keyof Tasks;
export type TaskSettings<Name extends TaskName> = Parameters<Tasks[Name]["compress"]>[1];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]["compress"]>>;

export interface Job {
  name: TaskName;
  block: Uint8Array;
  settings: unknown;
}

export interface Thread {
  /** Resolves to undefined if the thread could not start, as when a bundler left its file behind. */
  run(job: Job): Promise<{ result: unknown } | undefined>;
  stop(): void;
}

const LOADERS: { [Name in TaskName]: () => Promise<Tasks[Name]> } = {
  bzip2: () => import("../compressors/bzip2/task.ts"),
  lz4: () => import("../compressors/lz4/task.ts"),
  lzma: () => import("../compressors/lzma/task.ts"),
  lzo: () => import("../compressors/lzo/task.ts"),
  zstd: () => import("../compressors/zstd/task.ts"),
};

export async function runJob({ name, block, settings }: Job): Promise<unknown> {
  const { compress } = await LOADERS[name]();
  return compress(block, settings as never);
}
