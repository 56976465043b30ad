import { loadDeflateEngine } from "@raft-archive/codecs/compressors/deflate";
import {
  type Chunks,
  type Entry,
  encodeText,
  type MaybePromise,
  type Refusal,
  type Sink,
  type WriteContext,
} from "@raft-archive/core";
import { after, type EditingWriter, NO_BYTES, run, type Steps, tidyPath } from "@raft-archive/core/contract";
import { levelFor } from "@raft-archive/kit";
import { coreCount } from "@raft-archive/threads";
import { FULL_16, METHOD, METHODS } from "./layout.ts";
import { Packing, type Surroundings } from "./packing.ts";
import type { Member as Placed } from "./reading/directory/index.ts";
import { Backlog } from "./writing/backlog.ts";
import { Packer } from "./writing/compression/packer.ts";
import { Container } from "./writing/container.ts";
import { Describer } from "./writing/description.ts";
import { leaderOf } from "./writing/front.ts";
import { Order } from "./writing/order.ts";
import type { Member } from "./writing/records/member.ts";
import { isCompressing, type Wish, type Workshop } from "./writing/workshop.ts";

const BACKLOG_PER_THREAD = 2 * 1024 * 1024;
/** This thread cannot feed more. */
const MOST_THREADS = 8;
const JAR_SIGNATURE = /^META-INF\/[^/]+\.SF$/i;

/** What an editor has found out about the old zip, by the time its first entry comes. */
export interface Edit {
  /** Of stored members' data, or 1. */
  alignment: number;
  /** True if no new entry will have to go in front of the others. */
  hasLeader: boolean;
  /** What follows the end of the zip. */
  trailer: Chunks;
  canCopy(entry: Entry, old: Placed): boolean;
  /** Whether an entry is encrypted, if the output is. `old` is what it was, unless it is new. */
  isSecret(entry: Entry, old: Placed | undefined, context: WriteContext): boolean;
}

export async function writeZip(sink: Sink, context: WriteContext, edit?: Edit): Promise<EditingWriter<Placed>> {
  const { options, encryption } = context;
  const level = levelFor("zip", context);
  const surroundings = context.surroundings as Surroundings | undefined;
  const encryptor = encryption && (await import("./writing/encryption.ts")).createEncryptor(encryption, context);
  const container = new Container(sink, context, encryptor, edit?.alignment);
  const workshop: Workshop = {
    container,
    backlog: new Backlog(Math.min(options.threads ?? coreCount(), MOST_THREADS) * BACKLOG_PER_THREAD),
    engine: await loadDeflateEngine(options),
    level,
    context,
  };
  const describer = new Describer(context, surroundings);
  const packer = new Packer(workshop);
  const order = new Order(workshop, !edit?.hasLeader);

  function wishFor(entry: Entry, path: string): Wish {
    if (entry.compression === "stored" || leaderOf(entry, path) === "mimetype") return "stored";
    if (level === 0) return "uncompressed";
    return entry.compression === "deflate" ? "deflate" : "smaller";
  }

  function pack(member: Member, entry: Entry, path: string, content: Chunks, packing: unknown): Steps {
    if (packing instanceof Packing) return packer.copy(member, content, entry.size ?? 0, packing);
    if (entry.type === "file") return packer.pack(member, content, entry.size, wishFor(entry, path));
    const target = entry.type === "symlink" ? encodeText(entry.linkTarget ?? "") : NO_BYTES;
    // Some readers take a link's data for its target without looking at the method.
    return packer.pack(member, [target], target.length, "stored");
  }

  function keep(entry: Entry, path: string, old: Placed, original: Chunks): MaybePromise<void> {
    return after(workshop.backlog.drain(), () => run(container.keep(old, path, entry.type === "directory", original)));
  }

  function warnIfSignature(path: string): void {
    if (!surroundings || !JAR_SIGNATURE.test(path)) return;
    const message = "this signature does not cover files that were added or changed; sign it again";
    context.warnOnce("signed-jar", message, path);
  }

  if (surroundings) await container.copy(carryOver(surroundings, context));

  return {
    takesUnknownSize: true,
    refuse,
    hasFixedLength: (entry) => entry.type !== "file" || !isCompressing(wishFor(entry, tidyPath(entry.path))),
    takesPacked(entry, packing) {
      if (!(packing instanceof Packing) || options.level !== undefined) return false;
      if (entry.size === undefined || entry.compression === undefined) return false;
      // Some writers give an empty file no data at all, whatever method they name, and some readers refuse that.
      if (packing.packedSize === 0 && packing.method !== METHOD.stored) return false;
      if (packing.crc === undefined && encryption?.method !== "aes") return false;
      if (packing.method !== METHOD.stored && leaderOf(entry, tidyPath(entry.path)) === "mimetype") return false;
      return entry.compression === METHODS[packing.method]?.name;
    },
    canCopy: edit?.canCopy,
    copy(entry, original, old) {
      const path = tidyPath(entry.path);
      warnIfSignature(path);
      return order.place(entry, path, undefined, original, (chunks) => keep(entry, path, old, chunks));
    },
    add(entry, content, packing, old) {
      // Java, Python and Android look names up as they stand, so "./a" and "/a" would not be found.
      const path = tidyPath(entry.path);
      if (path === "") return;
      warnIfSignature(path);
      const clock = packing instanceof Packing && !options.reproducible ? packing.clockFor(entry.mtime) : undefined;
      const member = describer.describe(entry, path, clock);
      if (edit && !edit.isSecret(entry, old, context)) member.encryption = undefined;
      return order.place(entry, path, member, content, (chunks) => run(pack(member, entry, path, chunks, packing)));
    },
    async finish() {
      await order.stopWaiting();
      await container.finish(surroundings?.comment ?? NO_BYTES);
      if (edit) await container.copy(edit.trailer);
    },
  };
}

/** What goes before the first entry of a rewritten zip. */
function carryOver({ lead }: Surroundings, context: WriteContext): Chunks {
  const extensionOf = (name = ""): string | undefined => /\.[^.]*$/.exec(name.toLowerCase())?.[0];
  // Whoever converts setup.exe to setup.zip wants to be rid of the program.
  const keepsLead = lead && (lead.isScript || extensionOf(lead.ownerName) === extensionOf(context.name));
  if (lead && !keepsLead) context.warn("loss", "not kept in zip: the program or data before the first entry");
  return keepsLead ? lead.chunks() : [];
}

function refuse({ path, type, compression }: Entry): Refusal | undefined {
  if (compression !== undefined && compression !== "deflate" && compression !== "stored" && !isMethod(compression)) {
    return { reason: `there is no compression named "${compression}"`, hint: 'Use "stored" or "deflate".' };
  }
  if (type !== "directory" && tidyPath(path) === "") return { reason: "the name is empty once it is made relative" };
  if (path.includes("\0")) return { reason: "the name contains a NUL byte" };
  if (path.length * 3 < FULL_16) return undefined;
  const length = encodeText(tidyPath(path)).length + (type === "directory" ? 1 : 0);
  return length > FULL_16 ? { reason: `the name is longer than ${FULL_16} bytes` } : undefined;
}

function isMethod(name: string): boolean {
  return Object.values(METHODS).some((method) => method?.name === name);
}
