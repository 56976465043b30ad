import { ArchiveError } from "../base/errors.ts";
import type { ReadOptions } from "../base/options.ts";
import type { Input } from "../endpoints/input.ts";
import { webStreamOf } from "../entry/archive-entry.ts";
import type { Entry } from "../entry/entry.ts";
import type { FileSystemHost } from "../plugin/platform.ts";
import type { WithRegistry } from "../plugin/registry.ts";
import { Lookup } from "../read/lookup.ts";
import { type Opening, open } from "../read/opening.ts";
import { boundsOf, checkOnlyReads, optionsOf, present, textOfPath } from "./arguments.ts";
import { Contents } from "./contents.ts";
import { Handle, type Surroundings } from "./handle.ts";
import { nodeShapeOf } from "./node-shape.ts";
import type {
  ArchiveFileSystem,
  ByteRange,
  Dir,
  Dirent,
  NodeFunction,
  NodeReadable,
  PathLike,
  ReadingMethods,
  ReadStreamOptions,
} from "./types.ts";
import { View } from "./view.ts";

/** Far above any that the system gives out, so that one which strays to the real node:fs is EBADF there. */
const FIRST_DESCRIPTOR = 2 ** 30;

/** Lists an archive, and opens it as the read-only tree that extraction would leave. */
export async function openFileSystem(input: Input, options: ReadOptions & WithRegistry): Promise<ArchiveFileSystem> {
  const opening = await open(input, options);
  const { operation } = opening;
  try {
    const lookup = await Lookup.build(
      opening,
      () => opening.source,
      ({ path, size }, reason) => {
        operation.expansion.addStated(size);
        if (reason) operation.warn("entry-left-out", `left out of the file system: ${reason}`, path);
      },
    );
    return fileSystemOf(lookup, opening, await opening.platform?.loadFileSystemHost?.());
  } catch (error) {
    return operation.fail(error);
  }
}

function fileSystemOf(lookup: Lookup, opening: Opening, host: FileSystemHost | undefined): ArchiveFileSystem {
  const { operation } = opening;
  const view = new View(lookup, opening, host);
  const contents = new Contents(view, operation);
  const readableOf: Surroundings["readableOf"] = (chunks, options) => {
    if (host) return host.readableOf(chunks, options) as NodeReadable;
    throw new ArchiveError("unsupported", "createReadStream needs Node", { hint: "Use stream()." });
  };
  const system = { view, contents, handles: new Map(), readableOf };
  const methods = methodsOf(system);
  let entries: Entry[] | undefined;

  /** A wrong range is thrown at once, and a wrong path fails the stream. */
  function chunksOf(path: PathLike, range: ByteRange): AsyncGenerator<Uint8Array<ArrayBuffer>, void> {
    const [start, end] = boundsOf(range);
    return (async function* () {
      yield* contents.read(view.locate(path, "open"), start, end);
    })();
  }

  function createReadStream(path: PathLike, given?: ReadStreamOptions | string): NodeReadable {
    const options = optionsOf(given);
    return Object.assign(readableOf(chunksOf(path, options), options), { path });
  }

  async function close(): Promise<void> {
    if (operation.state === "open") operation.state = "closed";
    await operation.release();
  }

  const fileSystem: ArchiveFileSystem = {
    ...methods,
    format: opening.format.name,
    filters: opening.context.filters.map((filter) => filter.name),
    get entries() {
      entries ??= Array.from({ length: lookup.items.count }, (_, index) => ({ ...lookup.items.at(index + 1).entry }));
      return entries;
    },
    fs: nodeShapeOf(methods, createReadStream, system),
    stream: (path, range) => webStreamOf(chunksOf(path, range ?? {})),
    createReadStream,
    close,
    [Symbol.asyncDispose]: close,
  };
  // A library that copies the methods must not have the list made.
  return Object.defineProperty(fileSystem, "entries", { enumerable: false });
}

function methodsOf(system: Surroundings): ReadingMethods {
  const { view, contents } = system;
  let nextDescriptor = FIRST_DESCRIPTOR;
  const stat = (syscall: string) => async (path: PathLike, options?: { bigint?: boolean }) => {
    const node = view.locate(path, syscall, syscall === "stat");
    await contents.measure(node);
    return view.statsOf(node, options?.bigint);
  };
  const methods: Record<keyof ReadingMethods, NodeFunction> = {
    async readFile(path, options) {
      const { encoding, flag, signal } = optionsOf<{ encoding: string; flag: string; signal: AbortSignal }>(options);
      checkOnlyReads(flag, path);
      return present(await contents.gather(view.locate(path, "open"), signal), encoding);
    },
    readdir: async (path, options) => view.readdir(path, options),
    opendir: async (path, options) =>
      dirOf(textOfPath(path), view.readdir(path, { ...options, withFileTypes: true }, "opendir") as Dirent[]),
    stat: stat("stat"),
    lstat: stat("lstat"),
    readlink: async (path, options) => view.readlink(path, options),
    realpath: async (path, options) => view.realpath(path, options),
    access: async (path, mode) => view.access(path, mode),
    async open(path, flags) {
      checkOnlyReads(flags, path);
      return new Handle(nextDescriptor++, view.locate(path, "open"), system);
    },
  };
  return methods;
}

function dirOf(path: string, children: Dirent[]): Dir {
  const rest = children.values();
  /** Node's `Dir` takes a callback too. */
  const either =
    <Result>(call: () => Result) =>
    async (callback?: NodeFunction): Promise<Result> => {
      const result = call();
      if (callback) queueMicrotask(() => callback(null, result));
      return result;
    };
  return {
    path,
    read: either(() => rest.next().value ?? null),
    close: either(() => {}),
    async *[Symbol.asyncIterator]() {
      yield* rest;
    },
  };
}
