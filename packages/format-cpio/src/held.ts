import type { Chunks, Sink, Source, Spool, WriteContext } from "@raft-archive/core";
import { type Steps, wait, watch } from "@raft-archive/core/contract";
import { paddingFor } from "@raft-archive/kit";
import { addBytes, encodeHeader, type Header, type Layout, repeatsContent } from "./header.ts";
import { identityOf, writeMember } from "./members.ts";
import type { MemberHead } from "./reader.ts";

/** What the names of one file share. */
export interface Inode {
  header: Partial<Header>;
  layout: Layout;
  names: number;
  /** True for a file of the archive that is being edited, whose numbers stand. */
  isCopy: boolean;
  /** Where its content is in the spool, if it was held back. */
  heldAt?: number;
  /** Of a copy: whether the name whose header announces the content is among those that were copied. */
  hasCarrier?: boolean;
}

interface NewMember {
  path: string;
  inode: Inode;
  hasContent: boolean;
}

interface CopiedMember {
  head: MemberHead;
  inode?: Inode;
  /** Of its body in the spool. */
  start: number;
  length: number;
}

const keyOf = ({ disk = 0, inode = 0 }: Partial<Header>): number => disk * 2 ** 32 + inode;

/** Members whose headers cannot be written until all have been seen. Their contents wait in a spool. */
export class HeldMembers {
  readonly #context: WriteContext;
  readonly #members: (NewMember | CopiedMember)[] = [];
  readonly #reserved = new Set<number>();
  #spool?: Spool;

  constructor(context: WriteContext) {
    this.#context = context;
  }

  get hasBegun(): boolean {
    return this.#spool !== undefined;
  }

  get #sink(): Sink {
    this.#spool ??= this.#context.createSpool();
    return this.#spool.sink;
  }

  /** Keeps new files from a copied member's inode number, which would make them its hard links. */
  reserve(header: Header): void {
    this.#reserved.add(keyOf(header));
  }

  *add(path: string, inode: Inode, content: Chunks): Steps {
    this.#members.push({ path, inode, hasContent: true });
    inode.heldAt = this.#sink.position;
    yield this.#sink.writeAll(summed(content, inode));
  }

  addLink(path: string, inode: Inode): void {
    this.#members.push({ path, inode, hasContent: repeatsContent(inode.layout) });
  }

  *addCopy(head: MemberHead, body: Chunks, inode: Inode | undefined): Steps {
    const start = this.#sink.position;
    const isFirstName = inode !== undefined && inode.heldAt === undefined;
    yield this.#sink.writeAll(isFirstName ? summed(body, inode) : body);
    if (isFirstName) inode.heldAt = start;
    if (inode && head.header.size > 0) inode.hasCarrier = true;
    this.#members.push({ head, inode, start, length: this.#sink.position - start });
  }

  /** `unused` is the first serial number that no new file has. */
  *writeTo(sink: Sink, unused: number): Steps {
    const spool = this.#spool;
    if (!spool) return;
    this.#spool = undefined;
    const spooled = yield* wait(spool.toSource());
    let serial = unused;
    for (const member of this.#members.splice(0)) {
      if ("head" in member) yield* writeCopy(sink, member, spooled);
      else {
        const { header, layout, isCopy } = member.inode;
        while (!isCopy && this.#reserved.has(keyOf(header))) Object.assign(header, identityOf(serial++, layout));
        yield* writeNew(sink, member, spooled);
      }
      yield this.#context.pace();
    }
    spool.release();
  }
}

function summed(content: Chunks, { header, layout }: Inode): Chunks {
  if (layout.variant !== "crc") return content;
  let left = header.size ?? 0;
  header.checksum = 0;
  const see = (chunk: Uint8Array): void => {
    header.checksum = addBytes(chunk.subarray(0, left), header.checksum ?? 0);
    left = Math.max(left - chunk.length, 0);
  };
  return watch(content, { see });
}

function* writeNew(sink: Sink, { path, inode, hasContent }: NewMember, spooled: Source): Steps {
  const { header, layout, names, heldAt, isCopy } = inode;
  const { size = 0, checksum } = hasContent ? header : {};
  const linkCount = heldAt === undefined || isCopy ? header.linkCount : names;
  if (hasContent) spooled.seek(heldAt ?? 0);
  yield* writeMember(sink, layout, path, { ...header, size, checksum, linkCount }, spooled.lend(size));
}

/** The content came with a file's first name. It goes back to the name that had it, or stays if that one is gone. */
function* writeCopy(sink: Sink, { head, inode, start, length }: CopiedMember, spooled: Source): Steps {
  const { bytes, header, layout } = head;
  const { size = 0, checksum } = inode?.header ?? {};
  const inherits = inode && size > 0 && !inode.hasCarrier;
  if (inherits) {
    inode.hasCarrier = true;
    bytes.set(encodeHeader(layout, { ...header, size, checksum }));
  }
  yield sink.write(bytes);
  if (inode && header.size === 0 && !inherits) return;
  const borrows = inode && length === 0;
  spooled.seek(borrows ? (inode.heldAt ?? 0) : start);
  yield sink.writeAll(spooled.lend(borrows ? size + paddingFor(size, layout.alignment) : length));
}
