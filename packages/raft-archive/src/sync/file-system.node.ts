import { ArchiveError, type Dirent, type Entry, type Stats } from "@raft-archive/core";
import type { BigIntStats, Bytes, PathLike } from "@raft-archive/core/internal";
import { Belongings } from "./belongings.node.ts";
import type { Engine } from "./engine.node.ts";
import type { Request } from "./serve.node.ts";

/** `stat` and `lstat`, as in `node:fs`. */
export interface StatSync {
  (path: PathLike, options?: { bigint?: false; throwIfNoEntry?: true }): Stats;
  (path: PathLike, options: { bigint: true; throwIfNoEntry?: true }): BigIntStats;
  (path: PathLike, options: { bigint?: false; throwIfNoEntry: boolean }): Stats | undefined;
}

/** An archive as a read-only tree, with the synchronous functions of `node:fs` that read. They need no `this`. */
export interface SyncFileSystem extends Disposable {
  /** The name of the format that was detected. */
  readonly format: string;
  /** In the order of their extensions: innermost first. */
  readonly filters: readonly string[];
  /** Every entry of the archive in its order, as plain data. */
  readonly entries: readonly Entry[];
  readFileSync(path: PathLike | number, options?: { encoding?: null } | null): Bytes;
  readFileSync(path: PathLike | number, options: string | { encoding: string }): string;
  readdirSync(path: PathLike, options: { withFileTypes: true; recursive?: boolean }): Dirent[];
  readdirSync(path: PathLike, options?: { withFileTypes?: false; recursive?: boolean }): string[];
  statSync: StatSync;
  lstatSync: StatSync;
  readlinkSync(path: PathLike): string;
  realpathSync(path: PathLike): string;
  accessSync(path: PathLike, mode?: number): void;
  existsSync(path: PathLike): boolean;
  /** The descriptor is known to this file system alone. */
  openSync(path: PathLike, flags?: string | number): number;
  readSync(
    fd: number,
    buffer: ArrayBufferView,
    offset?: number,
    length?: number,
    position?: number | bigint | null,
  ): number;
  readSync(
    fd: number,
    buffer: ArrayBufferView,
    options: { offset?: number; length?: number; position?: number | bigint | null },
  ): number;
  fstatSync(fd: number): Stats;
  closeSync(fd: number): void;
  /** Releases the input. */
  close(): void;
}

/** Opens a file system on `engine`, where it stays. */
export function fileSystemOn(engine: Engine, input: unknown, options: unknown): SyncFileSystem {
  const belongings = new Belongings();
  const opened = engine.call("openFileSystem", [input, options], belongings);
  const { id, format, filters } = opened as { id: number; format: string; filters: string[] };
  let entries: Entry[] | undefined;
  let isOpen = true;

  function ask<Result>(name: Request["name"], ...args: unknown[]): Result {
    if (!isOpen) throw new ArchiveError("state", "the archive is closed");
    return engine.call(name, [id, ...args], belongings) as Result;
  }

  const fsCall =
    (name: string) =>
    <Result>(...args: unknown[]): Result =>
      ask("callFs", name, args);

  /** `call`'s result, or undefined if it fails with one of these codes. */
  function unless<Result>(codes: RegExp, call: () => Result): Result | undefined {
    try {
      return call();
    } catch (error) {
      if (error instanceof ArchiveError || !codes.test(String((error as { code?: string }).code))) throw error;
    }
  }

  const stat = (name: string): StatSync =>
    ((path: PathLike, settings?: { throwIfNoEntry?: boolean }) => {
      const call = (): unknown => fsCall(name)(path, settings);
      return settings?.throwIfNoEntry === false ? unless(/^(ENOENT|ENOTDIR)$/, call) : call();
    }) as StatSync;

  function readSync(fd: number, buffer: ArrayBufferView, ...place: unknown[]): number {
    const given = typeof place[0] === "object" ? place[0] : { offset: place[0], length: place[1], position: place[2] };
    const { offset, length, position } = (given ?? {}) as { offset?: number; length?: number; position?: unknown };
    const whole = new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength);
    const bytes = ask<Uint8Array>("read", fd, length ?? whole.length - (offset ?? 0), position);
    whole.set(bytes, offset);
    return bytes.length;
  }

  function close(): void {
    if (isOpen && !engine.failure) ask("close");
    isOpen = false;
  }

  return {
    format,
    filters,
    get entries() {
      entries ??= ask<Entry[]>("entriesOf");
      return entries;
    },
    readFileSync: fsCall("readFile"),
    readdirSync: fsCall("readdir"),
    statSync: stat("stat"),
    lstatSync: stat("lstat"),
    readlinkSync: fsCall("readlink"),
    realpathSync: fsCall("realpath"),
    accessSync: fsCall("access"),
    existsSync: (path) => unless(/^E/, () => fsCall("access")(path) ?? true) !== undefined,
    openSync: fsCall("open"),
    readSync,
    fstatSync: fsCall("fstat"),
    closeSync: fsCall("close"),
    close,
    [Symbol.dispose]: close,
  };
}
