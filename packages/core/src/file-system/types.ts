import type { Entry } from "../entry/entry.ts";

/** From the archive's root, with or without a leading "/". */
export type PathLike = string | Uint8Array | URL;

/** A `Buffer` on Node, and a `Uint8Array` elsewhere. */
export type Bytes = typeof globalThis extends { Buffer: { alloc(size: number): infer Buffer } }
  ? Buffer
  : Uint8Array<ArrayBuffer>;

/** Node's `Readable`, named in a way that compiles without Node's types too. */
export type NodeReadable = typeof globalThis extends { process: { stdin: { drop(limit: number): infer Readable } } }
  ? Readable
  : AsyncIterable<Uint8Array>;

/** As in `node:fs` and HTTP, both bytes are included. */
export interface ByteRange {
  start?: number;
  end?: number;
}

/** What `createReadStream` takes. */
export interface ReadStreamOptions extends ByteRange {
  encoding?: string | null;
  highWaterMark?: number;
  signal?: AbortSignal;
}

/** The tests that `Stats` and `Dirent` share. */
export interface FileKind {
  isFile(): boolean;
  isDirectory(): boolean;
  isSymbolicLink(): boolean;
  isBlockDevice(): boolean;
  isCharacterDevice(): boolean;
  isFIFO(): boolean;
  isSocket(): boolean;
}

/** As in `node:fs`. */
export interface Stats<Count = number> extends FileKind {
  dev: Count;
  ino: Count;
  mode: Count;
  nlink: Count;
  uid: Count;
  gid: Count;
  rdev: Count;
  size: Count;
  blksize: Count;
  blocks: Count;
  atimeMs: Count;
  mtimeMs: Count;
  ctimeMs: Count;
  birthtimeMs: Count;
  atime: Date;
  mtime: Date;
  ctime: Date;
  birthtime: Date;
}

/** As in `node:fs`. */
export type BigIntStats = Stats<bigint> & Record<"atimeNs" | "mtimeNs" | "ctimeNs" | "birthtimeNs", bigint>;

/** As in `node:fs`. */
export interface Dirent<Name = string> extends FileKind {
  name: Name;
  parentPath: string;
  /** The same as `parentPath`. */
  path: string;
}

/** As in `node:fs`. */
export interface Dir extends AsyncIterable<Dirent> {
  readonly path: string;
  read(): Promise<Dirent | null>;
  close(): Promise<void>;
}

/** Where `FileHandle.read` puts its bytes, and from where. Without a `position`, it carries on. */
export interface ReadPlace {
  offset?: number | null;
  length?: number | null;
  position?: number | bigint | null;
}

/** The part of a `FileHandle` of `node:fs/promises` that reads. */
export interface FileHandle extends AsyncDisposable {
  /** Known to the same file system's `fs` alone. */
  readonly fd: number;
  read<View extends ArrayBufferView>(
    buffer: View,
    offset?: ReadPlace["offset"] | ReadPlace,
    length?: ReadPlace["length"],
    position?: ReadPlace["position"],
  ): Promise<{ bytesRead: number; buffer: View }>;
  read<View extends ArrayBufferView = Bytes>(
    options?: ReadPlace & { buffer?: View },
  ): Promise<{ bytesRead: number; buffer: View }>;
  readFile(options?: { encoding?: null; signal?: AbortSignal } | null): Promise<Bytes>;
  readFile(options: string | { encoding: string; signal?: AbortSignal }): Promise<string>;
  stat(options?: { bigint?: false }): Promise<Stats>;
  stat(options: { bigint: true }): Promise<BigIntStats>;
  createReadStream(options?: ReadStreamOptions & { autoClose?: boolean }): NodeReadable;
  readableWebStream(): ReadableStream<Uint8Array<ArrayBuffer>>;
  close(): Promise<void>;
}

/** The methods of `node:fs/promises` that read. */
export interface ReadingMethods {
  readFile(path: PathLike, options?: { encoding?: null; signal?: AbortSignal } | null): Promise<Bytes>;
  readFile(path: PathLike, options: string | { encoding: string; signal?: AbortSignal }): Promise<string>;
  readdir(
    path: PathLike,
    options: { encoding: "buffer"; withFileTypes: true; recursive?: boolean },
  ): Promise<Dirent<Bytes>[]>;
  readdir(path: PathLike, options: { encoding?: string; withFileTypes: true; recursive?: boolean }): Promise<Dirent[]>;
  readdir(path: PathLike, options: "buffer" | { encoding: "buffer"; recursive?: boolean }): Promise<Bytes[]>;
  readdir(
    path: PathLike,
    options?: string | { encoding?: string; withFileTypes?: false; recursive?: boolean } | null,
  ): Promise<string[]>;
  opendir(path: PathLike, options?: { recursive?: boolean }): Promise<Dir>;
  stat(path: PathLike, options?: { bigint?: false }): Promise<Stats>;
  stat(path: PathLike, options: { bigint: true }): Promise<BigIntStats>;
  lstat(path: PathLike, options?: { bigint?: false }): Promise<Stats>;
  lstat(path: PathLike, options: { bigint: true }): Promise<BigIntStats>;
  readlink(path: PathLike, options: "buffer" | { encoding: "buffer" }): Promise<Bytes>;
  readlink(path: PathLike, options?: string | { encoding?: string } | null): Promise<string>;
  realpath(path: PathLike, options: "buffer" | { encoding: "buffer" }): Promise<Bytes>;
  realpath(path: PathLike, options?: string | { encoding?: string } | null): Promise<string>;
  access(path: PathLike, mode?: number): Promise<void>;
  open(path: PathLike, flags?: string | number): Promise<FileHandle>;
}

/** Loose, so that it fits whatever type a library gives to the functions of `node:fs`. */
// biome-ignore lint/suspicious/noExplicitAny: no other type is assignable to each overload
export type NodeFunction = (...args: any[]) => any;

/** The calls that fail with `EROFS`. */
export type WritingCall =
  | "appendFile"
  | "chmod"
  | "chown"
  | "copyFile"
  | "cp"
  | "lchown"
  | "link"
  | "lutimes"
  | "mkdir"
  | "mkdtemp"
  | "rename"
  | "rm"
  | "rmdir"
  | "symlink"
  | "truncate"
  | "unlink"
  | "utimes"
  | "writeFile";

/** The calls that need no content, and so can answer at once. */
export type LookingCall = "access" | "exists" | "lstat" | "readdir" | "readlink" | "realpath" | "stat";

/** An object in the shape of `node:fs`. */
export type NodeFs = Record<
  | keyof ReadingMethods
  | WritingCall
  | `${LookingCall | WritingCall | "readFile"}Sync`
  | "close"
  | "createReadStream"
  | "createWriteStream"
  | "exists"
  | "fstat"
  | "read",
  NodeFunction
> & {
  promises: ReadingMethods & Record<WritingCall, NodeFunction>;
  constants: Readonly<Record<string, number>>;
};

/** An archive as the read-only tree that extraction would leave. Calls may overlap, and need no `this`. */
export interface ArchiveFileSystem extends ReadingMethods, AsyncDisposable {
  /** The name of the format that was detected. */
  readonly format: string;
  /** In the order of their extensions: innermost first. */
  readonly filters: readonly string[];
  /** Every entry of the archive in its order, as plain data. The list is made when it is first asked for. */
  readonly entries: readonly Entry[];
  /** For libraries that take an object in the shape of `node:fs`. */
  readonly fs: NodeFs;
  /** A file, or a part of it, as a web stream. */
  stream(path: PathLike, range?: ByteRange): ReadableStream<Uint8Array<ArrayBuffer>>;
  /** The same as a Node stream, on Node. */
  createReadStream(path: PathLike, options?: ReadStreamOptions | string): NodeReadable;
  /** Releases the input. Reads that are under way fail. */
  close(): Promise<void>;
}
