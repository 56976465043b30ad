// Entries that must be at the front, wherever they fall in the input. EPUB and OpenDocument files are recognised by
// the name "mimetype" and its content at offset 30. Java's JarInputStream looks for a manifest in two entries only.
import type { Entry, WriteContext } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/contract";
import type { Member } from "./records/member.ts";

const DOCUMENT_EXTENSION = /\.(epub|o[dt][tspgfbcmi]|ora|kra|asic[es])$/i;
const JAR_EXTENSION = /\.[jwe]ar$/i;
const ANDROID_EXTENSION = /\.a(pk|ar)$/i;
const DOCUMENT_PART =
  /^(META-INF|OEBPS|OPS|EPUB|Configurations2|(content|meta|settings|styles)\.xml|manifest\.rdf)(\/|$)/;
/** Documents have these folders, but so do people. */
const COMMON_PART = /^(Pictures|Thumbnails)(\/|$)/;
const MANIFEST = /^META-INF\/MANIFEST\.MF$/i;
const MANIFEST_DIRECTORY = /^META-INF$/i;
const LONGEST_MIMETYPE = 256;
const PATIENCE_OF_A_FILE = 64 * 1024 * 1024;
/** Somebody may be waiting for the bytes. */
const PATIENCE_OF_A_STREAM = 4 * 1024 * 1024;

export type Leader = "mimetype" | "manifest";

/** What the output waits for. */
export interface Wait {
  leaders: readonly Leader[];
  /** How many bytes of content may be held back. */
  patience: number;
}

export function leaderOf({ type, size = 0 }: Entry, path: string): Leader | undefined {
  if (type !== "file") return undefined;
  if (path === "mimetype") return size <= LONGEST_MIMETYPE ? "mimetype" : undefined;
  return path.length === "META-INF/MANIFEST.MF".length && MANIFEST.test(path) ? "manifest" : undefined;
}

export function isManifestDirectory({ type }: Entry, path: string): boolean {
  return type === "directory" && MANIFEST_DIRECTORY.test(path);
}

/** The entry that a file with one of these names has in front. */
export function leaderNamedBy(...names: string[]): Leader | undefined {
  if (names.some((name) => DOCUMENT_EXTENSION.test(name))) return "mimetype";
  return names.some((name) => JAR_EXTENSION.test(name)) ? "manifest" : undefined;
}

/** Goes by the output's name or the format as it was spelled, and else guesses from the first entry. */
export function waitFor({ name, options, amend, surroundings }: WriteContext, firstPath: string): Wait | undefined {
  const isNamed = (extension: RegExp): boolean => extension.test(name ?? "") || extension.test(`.${options.format}`);
  const named = leaderNamedBy(name ?? "", `.${options.format}`);
  if (named) return { leaders: [named], patience: Infinity };
  // A guess is no reason to change the order of a zip that is being edited.
  if (surroundings || isNamed(ANDROID_EXTENSION)) return undefined;
  const isFile = amend !== undefined;
  if (!DOCUMENT_PART.test(firstPath) && !(isFile && COMMON_PART.test(firstPath))) return undefined;
  return { leaders: ["mimetype", "manifest"], patience: isFile ? PATIENCE_OF_A_FILE : PATIENCE_OF_A_STREAM };
}

export function warnOfLateLeader(leader: Leader, path: string, context: WriteContext): void {
  if (context.surroundings) return;
  if (leader === "mimetype") {
    context.warn(
      "mimetype-not-first",
      "came too late to be the first entry; an output named .epub or .odt waits for it",
      path,
    );
  } else if (context.name === undefined) {
    // A file that is not named as a jar is not meant as one.
    context.warn("manifest-not-first", 'came too late to be the first entry; the format "jar" waits for it', path);
  }
}

/** The mimetype's content must follow its name at once. */
export function stripFields(member: Member, entry: Entry, context: WriteContext): void {
  if (entry.uid !== undefined && entry.gid !== undefined) context.lose("ownerIds");
  // DOS times go in steps of two seconds. Core has counted a time with a fraction already.
  if (entry.mtime && entry.mtime.getTime() % 2000 === 1000) context.lose("timePrecision");
  member.localFields = member.centralFields = NO_BYTES;
}
