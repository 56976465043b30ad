import { type Acl, ArchiveError, checkLimit, type Entry, type ReadContext, type Source } from "@raft-archive/core";
import { type Steps, wait } from "@raft-archive/core/contract";
import { BLOCK_SIZE, FLAGS, padded } from "../block/layout.ts";
import { decodeRecords, type PaxRecord } from "../block/records.ts";
import { decodeSolarisAcl } from "./acl.ts";
import { textOf } from "./header.ts";
import { applyRecords, type Records } from "./pax.ts";

// Global records are applied to every entry, so their size multiplies the work.
const MOST_GLOBAL_BYTES = 64 * 1024;
// Records that describe the archive as a whole, or that could only be true of one entry.
const NEVER_GLOBAL = /^(comment$|GNU\.(volume|sparse)\.|SCHILY\.(volhdr\.|release$|archtype$))/;

const EXTENSION_FLAGS: ReadonlySet<string> = new Set([
  FLAGS.paxLocal,
  FLAGS.paxGlobal,
  FLAGS.solarisLocal,
  FLAGS.solarisAcl,
  FLAGS.gnuLongName,
  FLAGS.gnuLongLink,
]);

/** What the headers before an entry's own have said about it. */
export interface Extension {
  records: Records;
  /** The entry's own records in order, as one sparse layout repeats its keys. */
  local: PaxRecord[];
  /** True if the entry is the rest of a file from another volume. */
  isContinuation?: boolean;
  error?: ArchiveError;
}

interface Pending extends Omit<Extension, "records"> {
  bytes: number;
  name?: Uint8Array;
  linkTarget?: Uint8Array;
  acl?: Acl;
}

export function isExtensionFlag(flag: string): boolean {
  return EXTENSION_FLAGS.has(flag);
}

/** Gathers the headers that describe the next entry, or all later ones. */
export class Extensions {
  readonly #context: ReadContext;
  readonly #global: Map<string, Uint8Array>;
  #globalBytes = 0;
  #pending?: Pending;

  constructor(context: ReadContext, global: Map<string, Uint8Array> = new Map()) {
    this.#context = context;
    this.#global = global;
  }

  /** Whether an entry has been announced, so that the archive cannot end here. */
  get awaitsEntry(): boolean {
    return this.#pending !== undefined;
  }

  /** Reads the body of a header whose block has just been consumed. */
  *read(flag: string, size: number, source: Source): Steps {
    const offset = source.position - BLOCK_SIZE;
    const isName = flag === FLAGS.gnuLongName || flag === FLAGS.gnuLongLink;
    const bytes = (this.#pending?.bytes ?? 0) + BLOCK_SIZE + size;
    if (isName) checkLimit(this.#context.limits, "nameLength", size - "\0".length, { offset });
    checkLimit(this.#context.limits, "metadataSize", bytes - BLOCK_SIZE, { offset });
    const body = (yield* wait(source.read(padded(size)))).subarray(0, size);
    if (flag === FLAGS.paxGlobal) return this.#addGlobal(body, offset);

    const pending = this.#announce(bytes);
    if (isName) pending[flag === FLAGS.gnuLongName ? "name" : "linkTarget"] = textOf(body, { offset: 0, length: size });
    else if (flag === FLAGS.solarisAcl) {
      pending.acl = decodeSolarisAcl(body);
      if (!pending.acl) this.#context.warnOnce("unknown-acl", "an ACL of an unknown kind was left out");
    } else {
      // Of two in a row only the last counts, as for the tools that may have checked the archive.
      const records = decodeRecords(body);
      pending.local = records ?? [];
      pending.error = records ? undefined : malformed("its pax header", offset);
    }
  }

  /** Applies what has been gathered to `entry`, and starts afresh. Undefined if there was nothing. */
  applyTo(entry: Entry): Extension | undefined {
    if (!this.#pending && this.#global.size === 0) return undefined;
    const { name, linkTarget, acl, local = [], isContinuation, error }: Partial<Pending> = this.#pending ?? {};
    this.forget();
    if (name) entry.path = this.#context.decodeName(name);
    if (linkTarget && entry.linkTarget !== undefined) entry.linkTarget = this.#context.decodeName(linkTarget);
    if (acl) entry.acl = acl;
    const records = new Map(this.#global.size === 0 ? local : [...this.#global, ...local]);
    applyRecords(entry, records, this.#context);
    return { records, local, isContinuation, error };
  }

  /** For an entry that is passed over. */
  forget(): void {
    this.#pending = undefined;
  }

  /** Global records end with their archive, and must not reach one that was joined to it. */
  endArchive(): void {
    this.#global.clear();
    this.#globalBytes = 0;
  }

  #announce(bytes: number): Pending {
    this.#pending ??= { bytes, local: [] };
    this.#pending.bytes = bytes;
    return this.#pending;
  }

  #addGlobal(body: Uint8Array, offset: number): void {
    const records = decodeRecords(body);
    if (!records) throw malformed("a global pax header", offset);
    for (const [key, value] of records) {
      if (key === "GNU.volume.filename") this.#announce(this.#pending?.bytes ?? 0).isContinuation = true;
      if (NEVER_GLOBAL.test(key)) continue;
      const old = this.#global.get(key);
      if (old) this.#globalBytes -= key.length + old.length;
      this.#global.delete(key);
      if (this.#globalBytes + key.length + value.length > MOST_GLOBAL_BYTES) {
        this.#context.warnOnce("global-records", `global pax records past ${MOST_GLOBAL_BYTES} bytes were ignored`);
      } else if (value.length > 0) {
        this.#global.set(key, value.slice());
        this.#globalBytes += key.length + value.length;
      }
    }
  }
}

function malformed(what: string, offset: number): ArchiveError {
  return new ArchiveError("corrupt", `${what} has a malformed record`, { offset });
}
