import {
  type Chunks,
  type Entry,
  encodeText,
  type MaybePromise,
  type Refusal,
  type Sink,
  type WriteContext,
} from "@raft-archive/core";
import { type EditingWriter, type InnerWriter, run, type Steps, tidyPath } from "@raft-archive/core/contract";
import { writeParts } from "@raft-archive/kit";
import { LAYOUTS, largest, repeatsContent, TRAILER_NAME } from "./header.ts";
import { HeldMembers, type Inode } from "./held.ts";
import { headerOf, refusalOf, writeMember, writeTrailer } from "./members.ts";
import type { Findings, MemberHead } from "./reader.ts";

type WriteCpio = (sink: Sink, context: WriteContext) => InnerWriter;

export const writeNewc: WriteCpio = (sink, context) =>
  new CpioWriter(sink, context, { layout: LAYOUTS.newc, divisions: [], ending: [] }, false);
export const writeOdc: WriteCpio = (sink, context) =>
  new CpioWriter(sink, context, { layout: LAYOUTS.odc, divisions: [], ending: [] }, false);

/**
 * The first name of a file must already tell how many there are. From the first file whose entry does not say,
 * members are held back until the end, when all links have been seen. So they are in an edit from the first that is
 * new, whose inode number must be none of those still to come, or that has several names.
 */
export class CpioWriter implements EditingWriter<MemberHead> {
  readonly #sink: Sink;
  readonly #context: WriteContext;
  readonly #findings: Findings;
  readonly #isEdit: boolean;
  readonly #files = new Map<string, Inode>();
  readonly #others = new Map<string, Entry>();
  readonly #held: HeldMembers;
  #serial = 0;

  constructor(sink: Sink, context: WriteContext, findings: Findings, isEdit = true) {
    this.#sink = sink;
    this.#context = context;
    this.#findings = findings;
    this.#isEdit = isEdit;
    this.#held = new HeldMembers(context);
  }

  hasFixedLength(): boolean {
    return true;
  }

  refuse(entry: Entry): Refusal | undefined {
    if (entry.type === "hardlink" && !this.#canLinkTo(tidyPath(entry.linkTarget ?? ""))) {
      return { reason: `"${entry.linkTarget}" is no earlier file whose linkCount allows another name` };
    }
    return refusalOf(entry, this.#findings.layout);
  }

  add(entry: Entry, content: Chunks): MaybePromise<void> {
    return run(entry.type === "hardlink" ? this.#addLink(entry) : this.#addInode(entry, content));
  }

  /** A link's old header has its target's old inode number. */
  canCopy({ type, linkTarget = "" }: Entry): boolean {
    return type !== "hardlink" || this.#files.get(tidyPath(linkTarget))?.isCopy === true;
  }

  copy(entry: Entry, body: Chunks, head: MemberHead): MaybePromise<void> {
    return run(this.#copy(entry, body, head));
  }

  finish(): MaybePromise<void> {
    return run(this.#finish());
  }

  *#finish(): Steps {
    const { layout, divisions, ending } = this.#findings;
    yield* this.#held.writeTo(this.#sink, this.#serial);
    yield* this.#isEdit ? writeParts(this.#sink, [...divisions, ...ending]) : writeTrailer(this.#sink, layout);
  }

  /** No link reaches from one archive into the next. */
  *#divide(): Steps {
    this.#files.clear();
    yield* this.#held.writeTo(this.#sink, this.#serial);
    yield* writeParts(this.#sink, this.#findings.divisions);
  }

  *#copy(entry: Entry, body: Chunks, head: MemberHead): Steps {
    if (this.#findings.divisions.length > 0) yield* this.#divide();
    const { header, layout } = head;
    const path = tidyPath(entry.path);
    let inode = entry.type === "hardlink" ? this.#files.get(tidyPath(entry.linkTarget ?? "")) : undefined;
    if (inode) inode.names++;
    else if (entry.type === "file" && header.linkCount > 1) {
      inode = { header: { ...header, size: entry.size }, layout, names: 1, isCopy: true };
    }
    this.#forget(path);
    if (inode) this.#files.set(path, inode);
    this.#held.reserve(header);
    if (inode || this.#held.hasBegun) return yield* this.#held.addCopy(head, body, inode);
    yield this.#sink.write(head.bytes);
    yield this.#sink.writeAll(body);
  }

  *#addInode(entry: Entry, content: Chunks): Steps {
    const { layout, divisions } = this.#findings;
    if (divisions.length > 0) yield* this.#divide();
    if (entry.path === TRAILER_NAME) this.#context.lose("name");
    const header = headerOf(entry, this.#serial++, layout, this.#context);
    const inode: Inode = { header, layout, names: 1, isCopy: false };
    const path = tidyPath(entry.path);
    this.#forget(path);
    let holds = this.#isEdit || this.#held.hasBegun;
    let data = content;
    if (entry.type === "file") {
      const { linkCount = 0 } = entry;
      holds ||= linkCount < 1 || linkCount > (repeatsContent(layout) ? 1 : largest(layout, "linkCount"));
      header.linkCount = linkCount;
      if (holds || linkCount > 1) this.#files.set(path, inode);
    } else if (entry.type !== "directory") this.#others.set(path, entry);
    if (entry.type === "symlink") {
      const target = encodeText(entry.linkTarget ?? "");
      header.size = target.length;
      data = [target];
    }
    yield* holds ? this.#held.add(entry.path, inode, data) : writeMember(this.#sink, layout, entry.path, header, data);
  }

  #forget(path: string): void {
    this.#files.delete(path);
    this.#others.delete(path);
  }

  #canLinkTo(target: string): boolean {
    const inode = this.#findings.divisions.length === 0 ? this.#files.get(target) : undefined;
    if (!inode) return this.#others.has(target);
    if (inode.layout.variant === "afio") return false;
    const isCounted = inode.heldAt === undefined || inode.isCopy;
    return inode.names < ((isCounted ? inode.header.linkCount : largest(inode.layout, "linkCount")) ?? 1);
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
    if (this.#held.hasBegun) this.#held.addLink(path, inode);
    else yield* writeMember(this.#sink, inode.layout, path, { ...inode.header, size: 0 }, []);
  }
}
