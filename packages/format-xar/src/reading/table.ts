import { type Chunks, checkLimit, decodeText, type ReadContext } from "@raft-archive/core";
import { concat, NO_BYTES } from "@raft-archive/core/contract";
import { SaxesParser } from "saxes";
import { badTable, Element } from "../element.ts";
import { type Member, memberOf } from "../member.ts";

/** A `<file>`. Its name may follow the files inside it, so `member` is known only once it closes. */
export interface Row {
  parent?: Row;
  member?: Member;
}

interface Table {
  /** Each before those inside it. */
  rows: Row[];
  checksum?: Element;
  isSigned: boolean;
}

/** What an element counts for against the limit on metadata, beside its text. */
const ELEMENT_WEIGHT = 64;
const PIECE_SIZE = 64 * 1024;

/** An open `<file>`, or the part of the document that is outside all of them. */
interface Scope {
  element?: Element;
  row?: Row;
  weight: number;
}

/** Parses the XML as it is decompressed. Only the five predefined entities and character references are expanded. */
export async function parseTable(xml: Chunks, { limits, pace }: ReadContext): Promise<Table> {
  const document = new Element("", {});
  const open = [document];
  const scopes: Scope[] = [{ weight: 0 }];
  const rows: Row[] = [];
  const parser = new SaxesParser({ xmlns: false, position: false });
  let unparsed = 0;

  function weigh(amount: number): void {
    const scope = scopes[scopes.length - 1];
    scope.weight += amount;
    unparsed = 0;
    checkLimit(limits, "metadataSize", scope.weight);
  }

  function addText(text: string): void {
    const element = open[open.length - 1];
    // The layout between a directory's files would add up.
    const isLayout = element.name === "file" || element.name === "toc";
    weigh(isLayout ? 0 : text.length);
    if (!isLayout) element.text += text;
  }

  parser.on("opentag", ({ name, attributes }) => {
    const element = new Element(name, attributes);
    const parent = open[open.length - 1];
    const scope = scopes[scopes.length - 1];
    const isInTable = parent === scope.element || (open.length === 3 && parent.name === "toc");
    if (name === "file" && isInTable) {
      const row = { parent: scope.row };
      checkLimit(limits, "entries", rows.push(row));
      // Each level adds at least a slash to a path.
      checkLimit(limits, "nameLength", scopes.push({ element, row, weight: 0 }) - 1);
    } else parent.children.push(element);
    open.push(element);
    weigh(Object.values(attributes).reduce((total, value) => total + value.length + 1, ELEMENT_WEIGHT + name.length));
  });
  parser.on("closetag", () => {
    const element = open.pop();
    const scope = scopes[scopes.length - 1];
    if (!element || element !== scope.element || !scope.row) return;
    scope.row.member = memberOf(element);
    scopes.pop();
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("error", ({ message }) => {
    // bsdtar writes control characters and stray bytes as they stand, and they can only mean themselves.
    if (message !== "disallowed character.") throw badTable(message.replace(/\.$/, ""));
  });

  for await (const text of decodeInPieces(xml)) {
    unparsed += text.length;
    parser.write(text);
    checkLimit(limits, "metadataSize", unparsed - PIECE_SIZE);
    await pace();
  }
  parser.close();
  const table = document.child("xar")?.child("toc");
  if (!table) throw badTable("it has no <toc> in a <xar>");
  return { rows, checksum: table.child("checksum"), isSigned: table.child("signature") !== undefined };
}

/** Decodes UTF-8 without cutting a character in two. */
async function* decodeInPieces(chunks: Chunks): AsyncGenerator<string> {
  let held = NO_BYTES;
  for await (const chunk of chunks) {
    for (let start = 0; start < chunk.length; start += PIECE_SIZE) {
      const bytes = concat([held, chunk.subarray(start, start + PIECE_SIZE)]);
      const lastLead = bytes.findLastIndex((byte) => (byte & 0xc0) !== 0x80);
      const end = lastLead >= Math.max(bytes.length - 3, 0) ? lastLead : bytes.length;
      held = bytes.subarray(end);
      yield decodeText(bytes.subarray(0, end));
    }
  }
  yield decodeText(held);
}
