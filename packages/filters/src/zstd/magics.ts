/** Today's magic number, and those of the drafts before it, which get an error of their own. */
export const ZSTD_MAGICS: readonly string[] = [..."\x28\x27\x26\x25\x24\x23\x22"].map(
  (first) => `${first}\xb5\x2f\xfd`,
);

/** The last bytes of a file in the seekable format. */
export const SEEKABLE_MAGIC = "\xb1\xea\x92\x8f";
