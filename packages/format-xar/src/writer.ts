import { toHex } from "@raft-archive/codecs/ciphers/crypto";
import {
  type Chunks,
  type Entry,
  encodeText,
  type FormatWriter,
  type Refusal,
  type Sink,
  type WriteContext,
} from "@raft-archive/core";
import { drain, tidyPath } from "@raft-archive/core/contract";
import { copyPaced, levelFor, permissionsOf } from "@raft-archive/kit";
import { fitsXml, leaf } from "./element.ts";
import { encodeHeader } from "./header.ts";
import { STORED, ZLIB } from "./heap.ts";
import { TIMES } from "./member.ts";
import { DIGEST_SIZE, HASH, pack } from "./writing/pack.ts";
import { Tree } from "./writing/tree.ts";

const EARLIEST_YEAR = 1900;
const LATEST_YEAR = 9999;

/** The table comes first and holds every offset and checksum, so the heap is spooled. */
export function writeXar(sink: Sink, context: WriteContext): FormatWriter {
  const { options } = context;
  const level = levelFor("xar", context);
  const heap = context.createSpool();
  const tree = new Tree();

  /** Adds to the heap, and returns the elements that say where. The table's checksum will stand before it all. */
  async function store(content: Chunks): Promise<string> {
    const offset = DIGEST_SIZE + heap.sink.position;
    const { length, size, archivedDigest, extractedDigest } = await pack(content, heap.sink, level > 0, options);
    return [
      leaf("length", length),
      leaf("offset", offset),
      leaf("size", size),
      `<encoding style="${level > 0 ? ZLIB : STORED}"/>\n`,
      leaf("archived-checksum", toHex(archivedDigest), `style="${HASH}"`),
      leaf("extracted-checksum", toHex(extractedDigest), `style="${HASH}"`),
    ].join("");
  }

  async function storeAttributes({ xattrs = new Map() }: Entry): Promise<string> {
    const storable = [...xattrs].filter(([name]) => fitsXml(name));
    if (storable.length < xattrs.size) context.lose("xattrs");
    let xml = "";
    for (const [id, [name, value]] of storable.entries()) {
      xml += `<ea id="${id}">\n${await store([value])}${leaf("name", name)}</ea>\n`;
    }
    return xml;
  }

  function refuse({ path, type, linkTarget = "" }: Entry): Refusal | undefined {
    if (path.includes("\0")) return { reason: "the name holds a zero byte" };
    if (type !== "directory" && tidyPath(path) === "") return { reason: "the name is empty" };
    if (type === "symlink" && !fitsXml(linkTarget)) {
      return { reason: "the link's target has a control character or is not UTF-8" };
    }
    const isDangling = type === "hardlink" && (tree.find(partsOf(linkTarget))?.type ?? "directory") === "directory";
    return isDangling ? { reason: "the hard link's target is not in the archive" } : undefined;
  }

  function addHardLink(entry: Entry): void {
    const target = tree.find(partsOf(entry.linkTarget ?? ""));
    if (!target || target === tree.find(partsOf(entry.path))) return;
    if (target.type !== "file") {
      // The type "hardlink" stands in place of "file", so nothing else can have two names.
      context.lose("hardlink");
      tree.add(partsOf(entry.path), target.type, target.details);
      return;
    }
    target.link ??= "original";
    const link = target.link === "original" ? target.id : target.link;
    tree.add(partsOf(entry.path), "file", describe(entry, context)).link = link;
  }

  function* tableXml(): Generator<Uint8Array> {
    const checksum = `<checksum style="${HASH}">\n${leaf("offset", 0)}${leaf("size", DIGEST_SIZE)}</checksum>\n`;
    yield encodeText(`<?xml version="1.0" encoding="UTF-8"?>\n<xar>\n<toc>\n${checksum}`);
    for (const piece of tree.toXml()) yield encodeText(piece);
    yield encodeText("</toc>\n</xar>\n");
  }

  return {
    refuse,
    async add(entry, content) {
      if (entry.path.startsWith("/")) context.lose("name");
      if (entry.type === "hardlink") return addHardLink(entry);
      const attributes = await storeAttributes(entry);
      const data = entry.size ? `<data>\n${await store(content)}</data>\n` : "";
      if (!entry.size) await drain(content);
      tree.add(partsOf(entry.path), entry.type, describe(entry, context) + attributes + data);
    },
    async finish() {
      const table = context.createSpool();
      const { length, size, archivedDigest } = await pack(tableXml(), table.sink, true, options);
      await sink.write(encodeHeader(length, size));
      for (const chunks of [(await table.toSource()).chunks(), [archivedDigest], (await heap.toSource()).chunks()]) {
        await copyPaced(chunks, sink, context);
      }
    },
  };
}

function partsOf(path: string): string[] {
  return (tidyPath(path) || ".").split("/");
}

function describe(entry: Entry, context: WriteContext): string {
  const { type, uname = "", gname = "" } = entry;
  const namesFit = fitsXml(uname) && fitsXml(gname);
  if (!namesFit) context.lose("ownerNames");
  const device = leaf("major", entry.deviceMajor ?? 0) + leaf("minor", entry.deviceMinor ?? 0);
  const times = TIMES.map((field) => {
    const time = entry[field];
    if (!time) return "";
    const year = time.getUTCFullYear();
    if (year >= EARLIEST_YEAR && year <= LATEST_YEAR) return leaf(field, time.toISOString().replace(/\.\d+/, ""));
    context.lose(field);
    return "";
  });
  return [
    type === "symlink" ? leaf("link", entry.linkTarget, 'type="broken"') : "",
    type.endsWith("-device") ? `<device>\n${device}</device>\n` : "",
    leaf("mode", `0${permissionsOf(entry).toString(8).padStart(3, "0")}`),
    leaf("uid", entry.uid),
    leaf("gid", entry.gid),
    namesFit ? leaf("user", uname || undefined) + leaf("group", gname || undefined) : "",
    ...times,
  ].join("");
}
