// What the worker can be asked to do. Each job is an asynchronous call, with no more around it than the crossing needs.
import {
  type ArchiveFileSystem,
  type Entry,
  type Input,
  MemoryOutput,
  type Output,
  type UnpackOptions,
} from "@raft-archive/core";
import { openCursor, transfer } from "@raft-archive/core/internal";
import { convert, openFileSystem, pack, unpack } from "../calls.ts";
import { create, extract, update } from "../disk-calls.ts";
import { checked } from "../options/check.ts";
import { READ, SELECT } from "../options/kinds.ts";

// biome-ignore lint/suspicious/noExplicitAny: the arguments have crossed from another thread, and each call checks them
type Job = (...args: any[]) => Promise<unknown>;

type JobName =
  | "pack"
  | "unpack"
  | "extract"
  | "update"
  | "list"
  | "create"
  | "convert"
  | "openFileSystem"
  | "callFs"
  | "entriesOf"
  | "read"
  | "close";

const systems = new Map<number, ArchiveFileSystem>();
let lastSystem = 0;

/** No output stands for the caller's `MemoryOutput`. */
async function writing(output: Output | undefined, write: (output: Output) => Promise<unknown>): Promise<unknown> {
  const memory = new MemoryOutput();
  return { report: await write(output ?? memory), bytes: memory.bytes() };
}

async function list(input: Input, given: UnpackOptions | undefined): Promise<Entry[]> {
  const options = checked("listSync", { ...READ, ...SELECT }, given);
  const reader = await openCursor(input, options);
  const entries: Entry[] = [];
  try {
    await transfer(reader, (entry, { error }) => void entries.push({ ...entry, ...(error && { error }) }), {
      ...options,
      links: "listed",
    });
    return entries;
  } finally {
    await reader.close();
  }
}

const systemOf = (id: number): ArchiveFileSystem => systems.get(id) as ArchiveFileSystem;

/** Calls a function in the shape of node:fs. */
function callFs(id: number, name: keyof ArchiveFileSystem["fs"], args: unknown[]): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const call = systemOf(id).fs[name] as (...args: unknown[]) => void;
    call(...args, (error: unknown, result: unknown) => (error ? reject(error) : resolve(result)));
  });
}

export const JOBS: Readonly<Record<JobName, Job>> = {
  pack,
  unpack,
  extract,
  update,
  list,
  create: (output, paths, options) => writing(output, (to) => create(to, paths, options)),
  convert: (input, output, options) => writing(output, (to) => convert(input, to, options)),
  async openFileSystem(input, options) {
    const system = await openFileSystem(input, options);
    systems.set(++lastSystem, system);
    return { id: lastSystem, format: system.format, filters: system.filters };
  },
  callFs,
  entriesOf: async (id) => systemOf(id).entries,
  async read(id, fd, length, position) {
    const buffer = new Uint8Array(length);
    return buffer.subarray(0, (await callFs(id, "read", [fd, buffer, 0, length, position])) as number);
  },
  async close(id) {
    await systemOf(id).close();
    systems.delete(id);
  },
};
