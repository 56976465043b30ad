import { type Filter, hasMagic } from "@raft-archive/core";
import { decodeLatin1 } from "@raft-archive/kit";

export type Keyword = "begin" | "begin-base64";

/** The keyword, a mode and a name. A byte-order mark may come first, also further down where files were joined. */
export const BEGIN_LINE: RegExp =
  /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?(begin(?:-base64)?)(?:-encoded)? +[0-7]{3,6}(?: +(.*))?$/m;

const HEAD_SIZE = 512;
const LONGEST_PREAMBLE = 256 * 1024;

export function bidsFor(keyword: Keyword): Pick<Filter, "bid" | "bidFurther"> {
  return {
    bid(head) {
      const found = findBeginLine(head);
      return found?.[1] === keyword && found.input.slice(0, found.index).trim() === "" ? 64 : 0;
    },
    async bidFurther(source, filtered) {
      // Compressed text that merely contains an encoded file, such as a mailbox, is to be read whole.
      if (filtered || !isText(await source.peek(HEAD_SIZE))) return 0;
      return findBeginLine(await source.peek(LONGEST_PREAMBLE))?.[1] === keyword ? 20 : 0;
    },
  };
}

/** PowerShell saves redirected text as UTF-16. */
export function isUtf16(head: Uint8Array): boolean {
  return ["\xff\xfe", "\xfe\xff", "b\0e\0", "\0b\0e"].some((start) => hasMagic(head, start));
}

/** Only ASCII matters here, so dropping the zeros is decoding enough. */
export function narrow(utf16: Uint8Array): Uint8Array {
  return utf16.filter((byte) => byte !== 0);
}

function isText(head: Uint8Array): boolean {
  return isUtf16(head) || !head.includes(0);
}

function findBeginLine(bytes: Uint8Array): RegExpExecArray | null {
  return BEGIN_LINE.exec(decodeLatin1(isUtf16(bytes) ? narrow(bytes) : bytes));
}
