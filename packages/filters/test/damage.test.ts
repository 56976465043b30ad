// Without a checksum, nothing but the decoder's own checks stands between damage and its kernel's memory.
import fc from "fast-check";
import { ArchiveError, decompress, inChunks, join, noise, prose, run, testWith } from "testkit";
import { expect } from "vitest";

const outcomeOf = (input) =>
  decompress(input).then(
    (bytes) => Buffer.from(bytes).toString("latin1"),
    (error) => (error instanceof ArchiveError && !error.cause ? { refused: error.message } : Promise.reject(error)),
  );

for (const line of ["zstd --no-check -19", "lz4 --no-frame-crc", "lzop -F", "xz --format=lzma -0", "bzip2 -1"]) {
  const [program, ...flags] = line.split(" ");
  testWith(program)(`damage to ${line} is an ArchiveError, and never shows what an earlier stream left`, async () => {
    const [file, ...others] = [join(prose(2500), "ab".repeat(99)), noise(4000), prose(4000, 7)].map(
      (input) => run(program, ["-c", ...flags], { input }).stdout,
    );
    const changes = fc.array(fc.tuple(fc.oneof(fc.nat(60), fc.nat()), fc.nat(255)), { minLength: 1, maxLength: 3 });
    await fc.assert(
      fc.asyncProperty(changes, fc.integer({ min: 20, max: 900 }), async (edits, chunkSize) => {
        const damaged = Uint8Array.from(file);
        for (const [at, byte] of edits) damaged[4 + (at % (file.length - 4))] = byte;
        const outcomes = [];
        for (const other of others) {
          await decompress(other);
          outcomes.push(await outcomeOf(inChunks(damaged, [chunkSize])));
        }
        expect(outcomes[0]).toEqual(outcomes[1]);
      }),
      { numRuns: 30 },
    );
  });
}
