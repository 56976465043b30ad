import type { MaybePromise } from "./driver.ts";
import type { Warning } from "./errors.ts";
import type { Limits } from "./limits.ts";

/** What `onProgress` receives. */
export interface Progress {
  /** Entries begun so far. */
  entries: number;
  /** Path of the entry in hand. */
  path: string;
  /** Bytes of content handled so far. */
  bytes: number;
  /** How far the input has been read, and its length where known. */
  inputBytes: number;
  inputSize?: number;
}

/** What every long call takes. */
export interface CommonOptions {
  /** Aborting rejects the call with the signal's reason and removes unfinished files. */
  signal?: AbortSignal;
  /** Called for each entry and each chunk, so keep it cheap. */
  onProgress?: (progress: Progress) => void;
  /** Hears of what did not stop the work, such as a loss or trailing data. */
  onWarning?: (warning: Warning) => void;
  /** Overrides of `DEFAULT_LIMITS`. `Infinity` lifts one. */
  limits?: Partial<Limits>;
  /** How many threads share the work; by default one per core. The output does not depend on it. */
  threads?: number;
  /** The deflate implementation; by default "wasm" on Node and "fflate" elsewhere. */
  engine?: "wasm" | "zlib" | "fflate";
}

/** What a `password` callback is asked. */
export interface PasswordRequest {
  /** Undefined when the list of entries is itself encrypted. */
  entry?: string;
  /** 1 at first, and one more after each wrong answer. */
  attempt: number;
  /** True if the password is for the output. */
  encrypting?: boolean;
}

/** For every call that reads an archive. */
export interface ReadOptions extends CommonOptions {
  /** Reads the input as this format instead of detecting one. Filters are still detected. */
  readAs?: string;
  /** Only these formats are read, behind any filters. Another is `unsupported`, before its reader loads. */
  formats?: string | readonly string[];
  /** Fails at the first path that extraction would refuse, and removes a leading "/". Otherwise paths are as stored. */
  safePaths?: boolean;
  /** The encoding of names that do not declare one, such as "shift_jis" or "cp866". */
  encoding?: string;
  /** A callback returns undefined to give up. */
  password?: string | ((request: PasswordRequest) => MaybePromise<string | undefined>);
  /** Reads forward only, never spooling, in formats that can be read either way. */
  stream?: boolean;
  /** Reads past an end marker, for archives that were joined. */
  ignoreZeros?: boolean;
  /** For a text-framed archive saved with CRLF: "undo" the conversion, or "keep" contents and sizes as they stand. */
  crlf?: "undo" | "keep";
  /** False ignores an index, and takes no checkpoints. */
  index?: boolean;
  /** What `saveIndex` wrote for this archive: a path, a URL or its bytes. */
  indexFile?: string | URL | Uint8Array | Blob;
  /** Sent with each request for a URL, and never on to another origin. */
  headers?: ConstructorParameters<typeof Headers>[0];
  /** Makes the requests for a URL, instead of `node:http` on Node and the global `fetch` elsewhere. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** On Node, variables that name proxies as curl reads them, such as `process.env`. `fetch` wins over it. */
  proxyEnv?: Readonly<Record<string, string | undefined>>;
  /** @internal Every entry's content is going to be read, so fetching parts of the input would save nothing. */
  readsAll?: boolean;
}

/** "aes" is AES-256. "zipcrypto" is weak, but older built-in zip tools open nothing else. */
export type EncryptionMethod = "aes" | "zipcrypto";

/** How an output is encrypted. */
export interface Encryption {
  password: string;
  method: EncryptionMethod;
}

/** For every call that writes an archive. */
export interface WriteOptions extends CommonOptions {
  /** A name such as "zip", or a whole ending such as "tar.gz" or "tgz". By default the output's extension decides. */
  format?: string;
  /** In the order of their extensions: ["gzip", "base64"] is gzip, then encoded. */
  filters?: readonly string[];
  /** How hard to compress, in the range of the filter or format. 0 stores a zip's members. */
  level?: number;
  /** How much metadata a format with optional metadata records. */
  metadata?: "auto" | "all" | "none";
  /** Whether gzip or zstd gets an index, by which the archive can be entered. By default only raft in gzip does. */
  index?: boolean;
  /** Leaves out entries that the format cannot store, instead of failing. */
  allowLoss?: boolean;
  /** Encrypts the output, with `password` and AES-256 unless it says otherwise. A format that cannot is an error. */
  encrypt?: boolean | Partial<Encryption>;
  /** On a call that only writes, it implies `encrypt`. */
  password?: ReadOptions["password"];
  /** Replaces an existing file. */
  overwrite?: boolean;
  /** Drops owners and gives every entry one time: this one, or 1980-01-01 for `true`. What `map` sets is kept. */
  reproducible?: boolean | Date;
  /** Makes each write to the output exactly this many bytes, except an unpadded last one. */
  blockSize?: number;
  /** Fills the last block with zeros. */
  padLastBlock?: boolean;
}
