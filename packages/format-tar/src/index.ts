import type { Format } from "@raft-archive/core";
import { formatReader, formatWriter } from "@raft-archive/core/contract";
import { bidOnHeader, bidOnZeros } from "./bid.ts";
import { HOLDINGS } from "./holdings.ts";

/** The tar format. It reads every dialect, and writes ustar with pax records where an entry needs them. */
export const tar: Format = {
  ...dialect("tar", "Ustar, with pax records only for entries that need them", [".tar"]),
  // One reader takes every dialect, as they can be mixed in one archive.
  bid: bidOnHeader,
  bidFurther: bidOnZeros,
  loadEditor: async (context) => (await import("./editor.ts")).createEditor(context),
};

/** Writes tar with every time to the nanosecond. `tar` reads it. */
export const pax: Format = dialect("pax", "Tar with every time to the nanosecond", [".pax"]);
/** Writes strict POSIX ustar. `tar` reads it. */
export const ustar: Format = dialect("ustar", "POSIX tar of 1988: names to 256 bytes, files under 8 GiB");
/** Writes GNU tar's dialect. `tar` reads it. */
export const gnutar: Format = dialect("gnutar", "GNU tar's own dialect");
/** Writes the first tar. `tar` reads it. */
export const v7: Format = dialect("v7", "The first tar: names to 99 bytes, no devices");

function dialect(name: keyof typeof HOLDINGS, description: string, extensions: string[] = []): Format {
  return {
    name,
    description,
    extensions,
    holds: HOLDINGS[name],
    blockSize: 10240,
    randomAccess: true,
    appendable: true,
    loadReader: async () => formatReader((await import("./reader.ts")).readTar),
    loadWriter: async () => formatWriter((await import("./writer.ts")).writerFor(name)),
  };
}
