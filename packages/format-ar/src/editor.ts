import { ArchiveError, type Chunks, encodeText, type Sink, type WriteContext } from "@raft-archive/core";
import { type EditingWriter, type Editor, iterate, run, type Steps } from "@raft-archive/core/contract";
import { copyPaced } from "@raft-archive/kit";
import { HEADER_SIZE, SIGNATURE, type Table } from "./header.ts";
import { bsdNameField, NameTable } from "./names.ts";
import { type Findings, itemsOf } from "./reader.ts";
import { decodeSymbols, encodeSymbols, SYMBOL_OFFSET_WIDTHS } from "./symbols.ts";
import { memberWriter, PADDING, warnOfNoIndex, writeTable } from "./writer.ts";

/** A member's details are the offset that it had. The tables come first but are known last, so members wait in a spool. */
export function createEditor(): Editor<number> {
  const findings: Findings = { hasGnuNames: true, count: 0, indexes: [] };
  return {
    read: (source, context) => iterate(itemsOf(source, context, findings)),
    write: (sink, context) => writeEdited(sink, context, findings),
  };
}

function writeEdited(sink: Sink, context: WriteContext, findings: Findings): EditingWriter<number> {
  const spool = context.createSpool();
  const firstTable = findings.nameTable;
  // Copied headers refer to the old table, so it only grows.
  const names = new NameTable(firstTable);
  /** From where a copied member was to where it is in the spool. */
  const moved = new Map<number, number>();
  let hasNewObject = false;
  const nameField = findings.hasGnuNames ? (path: string) => names.fieldFor(path) : bsdNameField;
  const members = memberWriter(spool.sink, context, nameField, () => {
    hasNewObject = true;
  });

  function* copy(original: Chunks, offset: number): Steps {
    moved.set(offset, spool.sink.position);
    yield spool.sink.writeAll(original);
    if (spool.sink.position % 2) yield spool.sink.write(PADDING);
  }

  /** An index that lacked a new object's symbols would make linkers pass over it, where none makes them say so. */
  function indexesBefore(nameTable: Table | undefined): Table[] {
    const { indexes } = findings;
    const lengthOf = (tables: (Table | undefined)[]): number =>
      tables.reduce((sum, one) => (one ? sum + HEADER_SIZE + one.body.length + (one.body.length % 2) : sum), 0);
    const base = (tables: Table[]): number => SIGNATURE.length + lengthOf([...tables, nameTable]);
    if (hasNewObject) return [];
    const oldBase = base(indexes);
    if (moved.size === findings.count && [...moved].every(([from, to]) => from === oldBase + to)) return indexes;
    const width = indexes.length === 1 ? SYMBOL_OFFSET_WIDTHS.get(indexes[0].label) : undefined;
    const symbols = width && decodeSymbols(indexes[0].body, width)?.filter(({ offset }) => moved.has(offset));
    if (!width || !symbols) return [];
    const start = base([{ ...indexes[0], body: encodeSymbols(symbols, width) }]);
    if (start + spool.sink.position >= 256 ** width) return [];
    for (const symbol of symbols) symbol.offset = start + (moved.get(symbol.offset) ?? 0);
    return [{ ...indexes[0], body: encodeSymbols(symbols, width) }];
  }

  return {
    ...members,
    copy: (_, original, offset) => run(copy(original, offset)),
    async finish() {
      if (findings.nameTable !== firstTable) {
        throw new ArchiveError("unsupported", "cannot update: a table of long names stands among the members", {
          hint: "Convert it to a new ar first.",
        });
      }
      const nameTable = names.table;
      const indexes = indexesBefore(nameTable);
      if (indexes.length === 0 && (hasNewObject || findings.indexes.length > 0)) warnOfNoIndex(context);
      await sink.write(encodeText(SIGNATURE));
      for (const table of [...indexes, nameTable]) if (table) await writeTable(sink, table);
      await copyPaced((await spool.toSource()).lend(), sink, context);
    },
  };
}
