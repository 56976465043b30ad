import { type Entry, encodeText, type WriteContext } from "@raft-archive/core";
import { concat, hasRawBytes, NO_BYTES } from "@raft-archive/core/contract";
import { unixModeOf } from "@raft-archive/kit";
import { DOS, FIELD, FULL_16, HOST, METHOD, VERSION, WRAP } from "../layout.ts";
import type { Clock, Surroundings } from "../packing.ts";
import { FieldWriter } from "./records/fields.ts";
import type { Member } from "./records/member.ts";
import { type EncodedTime, encodeTime } from "./times.ts";

/** Also matches a whole surrogate pair, but is quick. */
const MAY_BE_HALF = /[\ud800-\udfff]/;
/** Half a surrogate pair that does not stand for a byte, and so has no place in UTF-8. */
const UNENCODABLE = /[\ud800-\udc7f\udd00-\udfff]/u;

/** Turns entries into members, as far as that goes without their content. */
export class Describer {
  readonly #context: WriteContext;
  readonly #surroundings?: Surroundings;
  /** Neighbours mostly have one time and one owner, and then share these. */
  #last?: { seconds: number; uid?: number; gid?: number; time: EncodedTime; fields: Uint8Array };

  constructor(context: WriteContext, surroundings?: Surroundings) {
    this.#context = context;
    this.#surroundings = surroundings;
  }

  /** `path` is the entry's, made relative. A member that is copied brings its `clock`. */
  describe(entry: Entry, path: string, clock?: Clock): Member {
    const context = this.#context;
    const name = entry.type === "directory" ? `${path}/` : path;
    const legacy = this.#surroundings?.legacyNames.get(path);
    const isUtf8 = !legacy && this.#isUtf8(name);
    const mode = unixModeOf(entry);
    const derived = (entry.type === "directory" ? DOS.directory : 0) | (mode & 0o200 ? 0 : DOS.readOnly);
    const attributes =
      mode * 0x10000 + (((entry.dosAttributes ?? 0) & 0xff & ~(DOS.directory | DOS.volumeLabel)) | derived);
    const host = legacy?.host ?? HOST.unix;
    const { time, fields: all } = this.#timeAndOwner(entry);
    const fields = clock?.isAlone ? ownerField(entry.uid, entry.gid) : all;
    const { dosTime, dosDate } = clock ?? time;
    // A forward reader would get these wrong without the attributes, which only the central directory has room for.
    const hasBackslash = name.includes("\\");
    const isOrdinary = isUtf8 && !hasBackslash && entry.type !== "symlink" && !(entry.type === "file" && mode & 0o111);
    const localFields = isOrdinary ? fields : concat([fields, attributesField(host, attributes)]);
    // Some readers take a link's data for its target as it stands. Like names, targets are left readable if they were.
    const isSecret = entry.type === "file" || (entry.type === "symlink" && this.#surroundings?.hidesLinks);
    return {
      path,
      name: legacy?.bytes ?? encodeText(name),
      isUtf8,
      host,
      comment: encodeComment(entry, context),
      dosTime,
      dosDate,
      attributes,
      localFields,
      // The same field tells our reader that a backslash is no separator.
      centralFields: hasBackslash ? localFields : fields,
      encryption: isSecret ? context.encryption?.method : undefined,
      method: METHOD.stored,
      flags: 0,
      hasDescriptor: false,
      zip64: "no",
      crc: 0,
      compressedSize: 0,
      size: 0,
      offset: 0,
    };
  }

  #isUtf8(name: string): boolean {
    if (!MAY_BE_HALF.test(name)) return true;
    if (UNENCODABLE.test(name)) this.#context.lose("name");
    if (!hasRawBytes(name)) return true;
    const message =
      "some names are not UTF-8 and are stored as their bytes; most tools show them as CP437, and Java refuses them";
    this.#context.warnOnce("name-bytes", message, name);
    return false;
  }

  #timeAndOwner({ mtime, uid, gid }: Entry): { time: EncodedTime; fields: Uint8Array } {
    const context = this.#context;
    const seconds = Math.floor((mtime ?? context.defaultTime).getTime() / 1000);
    let last = this.#last;
    if (last?.seconds !== seconds || last.uid !== uid || last.gid !== gid) {
      const time = encodeTime(seconds, Boolean(context.options.reproducible));
      last = this.#last = { seconds, uid, gid, time, fields: concat([...time.fields, ownerField(uid, gid)]) };
    }
    if (!last.time.fits) context.lose("mtime");
    if ((uid === undefined) !== (gid === undefined)) context.lose("ownerIds");
    return last;
  }
}

function encodeComment({ comment }: Entry, context: WriteContext): Uint8Array {
  const bytes = comment ? encodeText(comment) : NO_BYTES;
  if (bytes.length <= FULL_16) return bytes;
  context.lose("comment");
  return NO_BYTES;
}

function ownerField(uid: number | undefined, gid: number | undefined): Uint8Array {
  if (uid === undefined || gid === undefined) return NO_BYTES;
  const FIELD_VERSION = 1;
  const widthOf = (id: number): number => (id < WRAP ? 4 : 8);
  const field = FieldWriter.extra(FIELD.owner, 3 + widthOf(uid) + widthOf(gid)).uint8(FIELD_VERSION);
  for (const id of [uid, gid]) field.uint8(widthOf(id))[id < WRAP ? "uint32" : "uint64"](id);
  return field.bytes;
}

function attributesField(host: number, attributes: number): Uint8Array {
  const HAS_HOST_AND_ATTRIBUTES = 0b101;
  const field = FieldWriter.extra(FIELD.localAttributes, 7).uint8(HAS_HOST_AND_ATTRIBUTES);
  return field.uint8(VERSION.specification).uint8(host).uint32(attributes).bytes;
}
