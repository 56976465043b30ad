import { type Format, hasMagic } from "@raft-archive/core";
import { formatReader, formatWriter } from "@raft-archive/core/contract";

// An entry, the end record of an empty archive, and the two markers of archives that were split or meant to be.
const SIGNATURES = ["PK\x03\x04", "PK\x05\x06", "PK\x07\x08", "PK00PK"];

/** The zip format, read and written, with Zip64 and encryption. */
export const zip: Format = {
  name: "zip",
  description: "Zip and Zip64, and the many formats built on them",
  extensions: [
    ...[".zip", ".zipx", ".jar", ".war", ".ear", ".aar", ".apk", ".ipa", ".xpi", ".vsix", ".whl", ".nupkg"],
    ...[".cbz", ".kmz", ".docx", ".xlsx", ".pptx", ".xps", ".epub", ".odt", ".ods", ".odp", ".odg"],
  ],
  holds: {
    types: ["file", "directory", "symlink"],
    attributes: ["mode", "mtime", "ownerIds", "comment", "dosAttributes"],
  },
  randomAccess: true,
  encryptions: ["aes", "zipcrypto"],
  bid: (head) => (SIGNATURES.some((signature) => hasMagic(head, signature)) ? 32 : 0),
  bidFurther: async (source, filtered) => (await import("./self-extractor.ts")).bidOnEmbedded(source, filtered),
  loadReader: async () => formatReader((await import("./reader.ts")).readZip),
  loadWriter: async () => formatWriter((await import("./writer.ts")).writeZip),
  loadEditor: async (context) => (await import("./editing/editor.ts")).createEditor(context),
};
