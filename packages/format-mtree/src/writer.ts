import { createHash, toHex } from "@raft-archive/codecs/ciphers/crypto";
import {
  type Chunks,
  type Entry,
  encodeText,
  type FormatWriter,
  type Sink,
  toUnixTime,
  type WriteContext,
} from "@raft-archive/core";
import { permissionsOf } from "@raft-archive/kit";
import { AbsentContent } from "./absent-content.ts";
import { escapeWord } from "./escapes.ts";
import { HOLDINGS } from "./holdings.ts";
import { BARE_KEYWORDS, DIGESTS, isCarried, TYPES } from "./keywords.ts";

type Values = Record<string, string | number | undefined>;

const TYPE_NAMES = new Map(Array.from(TYPES, ([name, type]) => [type, name]));

export async function writeMtree(sink: Sink, context: WriteContext): Promise<FormatWriter> {
  await sink.write(encodeText("#mtree\n"));
  return {
    // mtree's own keywords are kept. Other keys are reported one by one.
    holds: { ...HOLDINGS, attributes: [...HOLDINGS.attributes, "extra"] },
    takesUnknownSize: true,
    refuse: ({ path }) => (path === "" ? { reason: "the name is empty" } : undefined),
    async add(entry, content) {
      const measured = entry.type === "file" ? await measure(content, context) : undefined;
      const values = Object.assign(
        valuesOf(entry, context),
        carriedBy(entry, Boolean(measured?.size), context),
        measured,
      );
      const words = Object.entries(values)
        .filter(([, value]) => value !== undefined)
        .map(([keyword, value]) =>
          BARE_KEYWORDS.includes(keyword) ? keyword : `${keyword}=${escapeWord(`${value}`)}`,
        );
      await sink.write(encodeText(`${escapeWord(fullPath(entry.path))} ${words.join(" ")}\n`));
    },
    finish() {},
  };
}

function fullPath(path: string): string {
  return path === "." || path.startsWith("./") ? path : `./${path}`;
}

function valuesOf(entry: Entry, context: WriteContext): Values {
  const { type, deviceMajor = 0, deviceMinor = 0 } = entry;
  const { seconds, nanoseconds } = toUnixTime(entry.mtime ?? context.defaultTime);
  return {
    type: TYPE_NAMES.get(type),
    mode: permissionsOf(entry).toString(8).padStart(4, "0"),
    uid: entry.uid,
    gid: entry.gid,
    uname: entry.uname || undefined,
    gname: entry.gname || undefined,
    time: `${seconds}.${String(nanoseconds).padStart(9, "0")}`,
    size: entry.size,
    link: type === "symlink" ? entry.linkTarget : undefined,
    device: type.endsWith("-device") ? `native,${deviceMajor},${deviceMinor}` : undefined,
  };
}

/** What `extra` says about content is left out when there is content, which may since have been replaced. */
function carriedBy({ extra }: Entry, hasContent: boolean, context: WriteContext): Values | undefined {
  if (!extra) return undefined;
  const carried = [...extra].filter(([keyword]) => isCarried(keyword));
  if (carried.length < extra.size) context.lose("extra");
  return Object.fromEntries(
    carried.filter(([keyword]) => !(hasContent && (DIGESTS.has(keyword) || keyword === "cksum"))),
  );
}

/** Undefined for a file from another mtree, whose listed size and digests stand. */
async function measure(content: Chunks, context: WriteContext): Promise<Values | undefined> {
  const hash = createHash("sha256");
  let size = 0;
  try {
    for await (const chunk of content) {
      hash.update(chunk);
      size += chunk.length;
    }
  } catch (error) {
    if (error instanceof AbsentContent) return undefined;
    throw error;
  }
  if (size > 0) context.lose("content");
  return { size, sha256digest: toHex(hash.digest()) };
}
