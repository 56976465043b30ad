import {
  type Chunks,
  type Entry,
  encodeText,
  hasMagic,
  type Refusal,
  type Sink,
  Source,
  type WriteContext,
} from "@raft-archive/core";
import { type InnerWriter, NO_BYTES, run, type Steps, wait } from "@raft-archive/core/contract";
import { copyPaced, fitMtime, fitOwnerIds, unixModeOf } from "@raft-archive/kit";
import {
  BSD_SYMBOL_TABLE,
  encodeHeader,
  type Header,
  INLINE_NAME,
  largest,
  SIGNATURE,
  type Table,
  withSize,
} from "./header.ts";
import { bsdNameField, type NameField, NameTable } from "./names.ts";

export const PADDING: Uint8Array = encodeText("\n");
// ELF, Mach-O of 32 and 64 bits, LLVM bitcode and WebAssembly. COFF has no magic, and is known by its extension.
const OBJECT_MAGICS = ["\x7fELF", "\xce\xfa\xed\xfe", "\xcf\xfa\xed\xfe", "BC\xc0\xde", "\0asm"];
const OBJECT_MAGIC_SIZE = 4;

export async function writeBsdAr(sink: Sink, context: WriteContext): Promise<InnerWriter> {
  await sink.write(encodeText(SIGNATURE));
  return memberWriter(sink, context, bsdNameField);
}

/** The table of long names comes first but is known last, so the members wait in a spool. */
export function writeGnuAr(sink: Sink, context: WriteContext): InnerWriter {
  const spool = context.createSpool();
  const names = new NameTable();
  return {
    ...memberWriter(spool.sink, context, (path) => names.fieldFor(path)),
    async finish() {
      await sink.write(encodeText(SIGNATURE));
      const { table } = names;
      if (table) await writeTable(sink, table);
      await copyPaced((await spool.toSource()).lend(), sink, context);
    },
  };
}

export async function writeTable(sink: Sink, { header, body }: Table): Promise<void> {
  await sink.writeAll([withSize(header, body.length), body, body.length % 2 ? PADDING : NO_BYTES]);
}

export function warnOfNoIndex(context: WriteContext): void {
  context.warnOnce("no-symbol-index", "no symbol index is written: run ranlib on the library before linking");
}

export function memberWriter(
  sink: Sink,
  context: WriteContext,
  nameField: NameField,
  onObject = (): void => warnOfNoIndex(context),
): InnerWriter {
  function* add(entry: Entry, content: Chunks): Steps {
    const field = nameField(entry.path);
    const inlineName = field ? NO_BYTES : encodeText(entry.path);
    const name = field ?? encodeText(INLINE_NAME + inlineName.length);
    const size = inlineName.length + (entry.size ?? 0);
    yield sink.write(encodeHeader({ name, size, ...attributesOf(entry, context) }));
    yield sink.write(inlineName);
    const source = new Source(content);
    if (isObjectFile(entry.path, yield* wait(source.peek(OBJECT_MAGIC_SIZE)))) onObject();
    yield sink.writeAll(source.lend());
    if (size % 2) yield sink.write(PADDING);
  }

  return { refuse, hasFixedLength: () => true, add: (entry, content) => run(add(entry, content)), finish() {} };
}

function isObjectFile(path: string, head: Uint8Array): boolean {
  return /\.o(bj)?$/i.test(path) || OBJECT_MAGICS.some((magic) => hasMagic(head, magic));
}

function refuse({ path, size = 0 }: Entry): Refusal | undefined {
  if (path === "" || path.includes("\0")) return { reason: "the name is empty or contains a NUL byte" };
  if (BSD_SYMBOL_TABLE.test(path)) return { reason: "the name is that of a symbol table" };
  if (size + encodeText(path).length > largest("size")) return { reason: "its size has more than ten digits" };
  return undefined;
}

function attributesOf(entry: Entry, context: WriteContext): Omit<Header, "name" | "size"> {
  const { uid, gid } = fitOwnerIds(entry, largest("uid"), context);
  return { mtime: fitMtime(entry, largest("mtime"), context), uid, gid, mode: unixModeOf(entry) };
}
