import type { FormatWriter, Sink, WriteContext } from "@raft-archive/core";

/** As with gzip, the compressed file takes the mode of the one that it holds. */
export function writeRaw(sink: Sink, { adoptMode }: WriteContext): FormatWriter {
  let taken = false;
  return {
    holds: { types: ["file"], attributes: adoptMode ? ["mode"] : [] },
    takesUnknownSize: true,
    refuse: () =>
      taken ? { reason: "it holds one file only", hint: "Put an archive inside, as in .tar.gz." } : undefined,
    async add({ mode, gid }, content) {
      taken = true;
      if (mode !== undefined) adoptMode?.(mode, gid);
      await sink.writeAll(content);
    },
    finish() {},
  };
}
