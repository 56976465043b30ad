// What a rewrite needs to know of a zip, besides its entries.
import { checkLimit, decodeText, type Encryption, hasMagic, type Manner, type ReadContext } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/contract";
import { findMagic, typeOfMode } from "@raft-archive/kit";
import { FLAG, METHOD } from "../layout.ts";
import type { Lead, Surroundings } from "../packing.ts";
import type { ContentDecoder } from "./content.ts";
import { hasTrailingData } from "./directory/end-record.ts";
import type { Directory, Member } from "./directory/index.ts";
import { readMode } from "./entry.ts";
import { openData } from "./member.ts";
import type { NameReader } from "./names.ts";

const APK_SIGNING_MAGIC = "APK Sig Block 42";
/** That of the mark which opens a split archive. */
const MARKER_LENGTH = 4;

type Drop = (part: string) => void;

export async function mannerOf(
  directory: Directory,
  decoder: ContentDecoder,
  names: NameReader,
  context: ReadContext,
  keepsTrailingData: boolean,
): Promise<Manner> {
  const drop: Drop = (unkept) => context.tellManner?.({ unkept });
  if (await hasSigningBlock(directory)) drop("the APK's signing block (sign it again)");
  if (!keepsTrailingData && (await hasTrailingData(directory.last, directory.record)))
    drop("the data after the end of the zip");
  if (directory.record.volume > 0) drop("the split into volumes");
  names.legacyNames = new Map();
  const surroundings: Surroundings = {
    comment: await readComment(directory, drop),
    lead: await findLead(directory, drop, context),
    legacyNames: names.legacyNames,
  };
  const encryption = (): Promise<Encryption> => findEncryption(directory, decoder, surroundings, context);
  return directory.hasEncrypted ? { surroundings, encryption } : { surroundings };
}

async function hasSigningBlock({ source, start }: Directory): Promise<boolean> {
  const { length } = APK_SIGNING_MAGIC;
  return start >= length && hasMagic(await source.readAt(start - length, length), APK_SIGNING_MAGIC);
}

async function readComment({ last, record }: Directory, drop: Drop): Promise<Uint8Array> {
  const start = record.end - record.commentLength;
  const comment = await last.readAt(start, Math.min(record.end, last.size) - start);
  if (findMagic(comment, "PK\x05\x06") < 0) return comment;
  drop("the zip's comment, which readers could take for its end");
  return NO_BYTES;
}

async function findLead(directory: Directory, drop: Drop, context: ReadContext): Promise<Lead | undefined> {
  const { source, entriesStart: length } = directory;
  if (length <= 0) return undefined;
  const head = await source.readAt(0, Math.min(length, MARKER_LENGTH));
  if (hasMagic(head, "Cr24")) drop("the browser extension's signature");
  else if (!hasMagic(head, "PK")) {
    // With no entry to come, the input is closed before the writer starts.
    if (directory.count === 0) checkLimit(context.limits, "decoderMemory", length);
    const early = directory.count === 0 ? [await source.readAt(0, length)] : undefined;
    const chunks = () => early ?? source.slice(0, length).chunks();
    return { isScript: hasMagic(head, "#!"), ownerName: context.name, chunks };
  } else if (length > MARKER_LENGTH) drop(`${length} bytes of entries that the zip does not list`);
  return undefined;
}

/** The strongest method in use. Only a whole entry proves a password, so the smallest one with content is read. */
async function findEncryption(
  directory: Directory,
  decoder: ContentDecoder,
  surroundings: Surroundings,
  context: ReadContext,
): Promise<Encryption> {
  const costOf = ({ header }: Member): number => header.size || Number.MAX_VALUE;
  let witness: Member | undefined;
  let hasAes = false;
  for (let index = 0; index < directory.count; index++) {
    const member = directory.member(index);
    if (!(member.header.flags & FLAG.encrypted)) continue;
    surroundings.hidesLinks ||= typeOfMode(readMode(member.header) ?? 0) === "symlink";
    hasAes ||= member.header.method === METHOD.aes;
    if (!witness || costOf(member) < costOf(witness)) witness = member;
  }
  const { header } = witness as Member;
  const stored = await openData(witness as Member, directory.source);
  for await (const _ of decoder.decode(header, stored, decodeText(header.name))) await context.pace();
  // As its bytes, so that one in a code page goes on working for the tools that use that.
  return { password: decodeText(decoder.provenPassword ?? NO_BYTES), method: hasAes ? "aes" : "zipcrypto" };
}
