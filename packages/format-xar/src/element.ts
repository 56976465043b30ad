import { ArchiveError, decodeText, encodeText } from "@raft-archive/core";
import { decodeLatin1, encodeLatin1 } from "@raft-archive/kit";

export function badTable(reason: string): ArchiveError {
  return new ArchiveError("corrupt", `the table of contents is damaged: ${reason}`);
}

/** An element of the table of contents. */
export class Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: Element[] = [];
  text = "";

  constructor(name: string, attributes: Record<string, string>) {
    this.name = name;
    this.attributes = attributes;
  }

  /** The last of that name, as some writers repeat an element. */
  child(name: string): Element | undefined {
    return this.children.findLast((child) => child.name === name);
  }

  /** A child's text with its spaces, decoded if it is marked as base64. */
  string(name: string): string | undefined {
    const child = this.child(name);
    if (child?.attributes.enctype !== "base64") return child?.text;
    try {
      return decodeText(encodeLatin1(atob(child.text)));
    } catch {
      throw badTable(`<${name}> is not valid base64`);
    }
  }

  number(name: string, radix: 8 | 10 = 10): number | undefined {
    const text = this.child(name)?.text.trim();
    if (!text) return undefined;
    const value = Number.parseInt(text, radix);
    if ((radix === 8 ? /^[0-7]+$/ : /^-?\d+$/).test(text) && Number.isSafeInteger(value)) return value;
    throw badTable(`<${name}> is not a number`);
  }

  /** A number that must be there and cannot be negative. */
  size(name: string): number {
    const value = this.number(name);
    if (value === undefined || value < 0) throw badTable(`<${this.name}> has no valid <${name}>`);
    return value;
  }
}

/** Whether XML can hold this text. It has no spelling for most control characters, or for bytes that are not UTF-8. */
export function fitsXml(text: string): boolean {
  return !/[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]/u.test(text);
}

/** An element on a line of its own, or "" without a value. The value must fit XML. */
export function leaf(name: string, value: string | number | undefined, attributes = ""): string {
  if (value === undefined) return "";
  // A parser would turn a plain CR into LF.
  const text = String(value).replace(/[&<>\r\n]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<${name}${attributes && ` ${attributes}`}>${text}</${name}>\n`;
}

/** Base64 also protects a blank name, which parsers drop as layout. */
export function nameLeaf(name: string): string {
  if (fitsXml(name) && name.trim() !== "") return leaf("name", name);
  return leaf("name", btoa(decodeLatin1(encodeText(name))), 'enctype="base64"');
}
