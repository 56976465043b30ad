import { decodeText, encodeText } from "@raft-archive/core";
import { concat } from "@raft-archive/core/contract";
import { encodeHeader, NAME_TABLE, NAME_WIDTH, type Table } from "./header.ts";

const LINE_FEED = 0x0a;

/** Gives a header's name field, or undefined to have the name put before the content. */
export type NameField = (path: string) => Uint8Array | undefined;

export const bsdNameField: NameField = (path) => {
  const name = encodeText(path);
  // GNU ar drops the last byte of a name that fills the field.
  return name.length < NAME_WIDTH && !/[\s/]/.test(path) ? name : undefined;
};

/** GNU's table of long names, new or carried on from an `old` one. */
export class NameTable {
  readonly #old?: Table;
  readonly #oldOffsets = new Map<string, number>();
  readonly #added: Uint8Array[] = [];
  /** Microsoft's tools end a name with a NUL. */
  readonly #ending: string;
  #length: number;

  constructor(old?: Table) {
    this.#old = old;
    const body = old?.body ?? new Uint8Array(0);
    this.#length = body.length;
    this.#ending = body.find((byte) => byte === 0 || byte === LINE_FEED) === 0 ? "\0" : "/\n";
    for (let start = 0, at = 0; at < body.length; at++) {
      if (body[at] !== LINE_FEED && body[at] !== 0) continue;
      this.#oldOffsets.set(decodeText(body.subarray(start, at + 1)), start);
      start = at + 1;
    }
    if (body.length > 0 && body.at(-1) !== LINE_FEED && body.at(-1) !== 0) this.#append("\n");
  }

  /** Undefined while there is no need for one. */
  get table(): Table | undefined {
    if (this.#added.length === 0) return this.#old;
    const padding = encodeText(this.#length % 2 ? "\n" : "");
    const { header = encodeHeader({ name: encodeText(NAME_TABLE), size: 0 }), body: old } = this.#old ?? {};
    return { label: NAME_TABLE, header, body: concat([...(old ? [old] : []), ...this.#added, padding]) };
  }

  fieldFor(path: string): Uint8Array | undefined {
    // These two end a name in the table. GNU ar reads BSD's way too.
    if (/[\n/]/.test(path)) return undefined;
    const name = encodeText(`${path}/`);
    if (name.length <= NAME_WIDTH && path !== "#1") return name;
    const line = path + this.#ending;
    return encodeText(`/${this.#oldOffsets.get(line) ?? this.#append(line)}`);
  }

  /** Returns where the text starts. */
  #append(text: string): number {
    const bytes = encodeText(text);
    this.#added.push(bytes);
    this.#length += bytes.length;
    return this.#length - bytes.length;
  }
}
