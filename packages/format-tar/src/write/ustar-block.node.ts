import { hasRawBytes, NO_BYTES } from "@raft-archive/core/contract";
import { pack } from "tar-stream";
import { FLAG_OF_TYPE, FLAGS, USTAR_MAGIC } from "../block/layout.ts";
import { encodeHeader, type Header } from "./header.ts";
import { isAscii } from "./names.ts";

/** The step of tar-stream's `Pack` that turns a header into a block, and hands it to `push`. */
interface BlockEncoder {
  _encode(header: object): void;
  push(block: Uint8Array): void;
}

// tar-stream writes six digits in the short fields, and clamps what is larger.
const LARGEST_SHORT_NUMBER = 0o777777;

const TYPE_NAMES = new Map<string, string>([
  ...Object.entries(FLAG_OF_TYPE).map(([type, flag]) => [flag, type === "hardlink" ? "link" : type] as const),
  [FLAGS.paxLocal, "pax-header"],
]);

// `Pack.entry` would make a stream for each entry and turn mode 0 into 0644, so its encoding step is called directly.
// That step is not public: the version is pinned, and a test compares its bytes with ours.
const encoder = pack() as unknown as BlockEncoder;
let encoded = NO_BYTES;
encoder.push = (block) => {
  encoded = block;
};

export function encodeUstarBlock(header: Header): Uint8Array {
  if (!suitsTarStream(header)) return encodeHeader(header, USTAR_MAGIC);
  const { prefix, name, linkname, mode, uid, gid, size, uname, gname } = header;
  encoder._encode({
    name: prefix ? `${prefix}/${name}` : name,
    type: TYPE_NAMES.get(header.flag),
    linkname,
    mode,
    uid,
    gid,
    size,
    mtime: new Date(header.mtime * 1000),
    uname,
    gname,
    devmajor: header.deviceMajor,
    devminor: header.deviceMinor,
  });
  return encoded;
}

function suitsTarStream(header: Header): boolean {
  const { prefix, name, linkname, uname, gname, uid, gid, deviceMajor, deviceMinor } = header;
  return (
    // It puts no other name in a block, and drops the leading slash of one that it splits.
    isAscii(prefix + name) &&
    !prefix.startsWith("/") &&
    !hasRawBytes(linkname + uname + gname) &&
    Math.max(uid, gid, deviceMajor, deviceMinor) <= LARGEST_SHORT_NUMBER
  );
}
