import {
  type Chunks,
  type Entry,
  encodeText,
  type MaybePromise,
  type Refusal,
  type Sink,
  type Spool,
  type WriteContext,
} from "@raft-archive/core";
import { type InnerWriter, run, type Steps, tidyPath, wait } from "@raft-archive/core/contract";
import { type Header, LAYOUTS, type Layout, largest, TRAILER_NAME } from "./header.ts";
import { headerOf, refusalOf, writeMember, writeTrailer } from "./members.ts";

type WriteCpio = (sink: Sink, context: WriteContext) => InnerWriter;

export const writeNewc: WriteCpio = (sink, context) => new CpioWriter(sink, context, LAYOUTS.newc);
export const writeOdc: WriteCpio = (sink, context) => new CpioWriter(sink, context, LAYOUTS.odc);

/** What the names of one file share. */
interface Inode {
  header: Partial<Header>;
  names: number;
  /** Where its content is in the spool, if it was held back. */
  heldAt?: number;
}

/**
 * The first name of a file must already tell how many there are. From the first file whose entry does not say,
 * members are held back in a spool until the end, when all links have been seen.
 */
class CpioWriter implements InnerWriter {
  readonly #sink: Sink;
  readonly #context: WriteContext;
  readonly #layout: Layout;
  /** In odc every name has the content. In newc one has. */
  readonly #repeatsContent: boolean;
  readonly #files = new Map<string, Inode>();
  readonly #others = new Map<string, Entry>();
  readonly #held: { path: string; inode: Inode; hasContent: boolean }[] = [];
  #spool?: Spool;
  #serial = 0;

  constructor(sink: Sink, context: WriteContext, layout: Layout) {
    this.#sink = sink;
    this.#context = context;
    this.#layout = layout;
    this.#repeatsContent = layout.variant === "odc";
  }

  hasFixedLength(): boolean {
    return true;
  }

  refuse(entry: Entry): Refusal | undefined {
    if (entry.type === "hardlink" && !this.#canLinkTo(tidyPath(entry.linkTarget ?? ""))) {
      return { reason: `"${entry.linkTarget}" is no earlier file whose linkCount allows another name` };
    }
    return refusalOf(entry, this.#layout);
  }

  add(entry: Entry, content: Chunks): MaybePromise<void> {
    return run(entry.type === "hardlink" ? this.#addLink(entry) : this.#addInode(entry, content));
  }

  finish(): MaybePromise<void> {
    return run(this.#writeHeld());
  }

  *#addInode(entry: Entry, content: Chunks): Steps {
    if (entry.path === TRAILER_NAME) this.#context.lose("name");
    const header = headerOf(entry, this.#serial++, this.#layout, this.#context);
    const inode: Inode = { header, names: 1 };
    const path = tidyPath(entry.path);
    this.#files.delete(path);
    this.#others.delete(path);
    let data = content;
    if (entry.type === "file") {
      const { linkCount = 0 } = entry;
      const mustHold = linkCount < 1 || linkCount > (this.#repeatsContent ? 1 : largest(this.#layout, "linkCount"));
      if (mustHold) this.#spool ??= this.#context.createSpool();
      header.linkCount = linkCount;
      if (this.#spool || linkCount > 1) this.#files.set(path, inode);
    } else if (entry.type !== "directory") this.#others.set(path, entry);
    if (entry.type === "symlink") {
      const target = encodeText(entry.linkTarget ?? "");
      header.size = target.length;
      data = [target];
    }
    if (!this.#spool) return yield* writeMember(this.#sink, this.#layout, entry.path, header, data);
    inode.heldAt = this.#spool.sink.position;
    this.#held.push({ path: entry.path, inode, hasContent: true });
    yield this.#spool.sink.writeAll(data);
  }

  *#writeHeld(): Steps {
    const spooled = yield* wait(this.#spool?.toSource());
    for (const { path, inode, hasContent } of this.#held) {
      const { header, names, heldAt } = inode;
      const size = hasContent ? (header.size ?? 0) : 0;
      const linkCount = heldAt === undefined ? header.linkCount : names;
      if (hasContent) spooled?.seek(heldAt ?? 0);
      yield* writeMember(this.#sink, this.#layout, path, { ...header, size, linkCount }, spooled?.lend(size) ?? []);
      yield this.#context.pace();
    }
    yield* writeTrailer(this.#sink, this.#layout);
  }

  #canLinkTo(target: string): boolean {
    const inode = this.#files.get(target);
    if (!inode) return this.#others.has(target);
    const mostNames = inode.heldAt === undefined ? inode.header.linkCount : largest(this.#layout, "linkCount");
    return inode.names < (mostNames ?? 1);
  }

  *#addLink({ path, linkTarget = "" }: Entry): Steps {
    const inode = this.#files.get(tidyPath(linkTarget));
    // A name that the file has already would be extracted over it, as an empty file.
    if (tidyPath(path) === tidyPath(linkTarget) || (inode && inode === this.#files.get(tidyPath(path)))) return;
    if (!inode) {
      // Readers agree on links between regular files only.
      this.#context.lose("hardlink");
      return yield* this.#addInode({ ...(this.#others.get(tidyPath(linkTarget)) as Entry), path }, []);
    }
    inode.names++;
    this.#others.delete(tidyPath(path));
    this.#files.set(tidyPath(path), inode);
    if (this.#spool) this.#held.push({ path, inode, hasContent: this.#repeatsContent });
    else yield* writeMember(this.#sink, this.#layout, path, { ...inode.header, size: 0 }, []);
  }
}
