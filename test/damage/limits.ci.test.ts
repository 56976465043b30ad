// Each default limit is passed by the built command under a memory cap, and must be refused by name.
import zlib from "node:zlib";
import { attempt, join, pack, RAFT, scratch, testWith } from "testkit";
import { describe, expect } from "vitest";
import { crc32 } from "../../packages/codecs/src/checksums/crc32/index.ts";

// Node 24 reserves half of this for itself before it has run anything.
const MEMORY_CAP_KIB = 1100 * 1024;

function capped(args, input) {
  const script = `ulimit -d ${MEMORY_CAP_KIB} && exec node --max-old-space-size=150 ${RAFT} "$@" >/dev/null`;
  return attempt("sh", ["-c", script, "sh", ...args], { cwd: scratch({ input }) });
}

const repeated = (bytes, times) => join(...Array(times).fill(bytes));
const little = (value) => new Uint8Array(Uint32Array.of(value).buffer);

const INPUTS = {
  "name-length": () => zlib.gzipSync(join("RAFT/1\n\n", Buffer.alloc(20_000_000, "n"))),
  "metadata-size": () => join("RAFT/1\n\n.raft-meta\n4000000000\nraft-archive metadata 1\n"),
  filters: () => Array.from({ length: 9 }).reduce((bytes) => zlib.gzipSync(bytes), "x"),
  expansion: () => zlib.gzipSync(repeated(zlib.gzipSync(new Uint8Array(2 ** 24)), 1000)),
};

describe.runIf(process.platform === "linux")("limits", () => {
  for (const [name, make] of Object.entries(INPUTS)) {
    testWith("sh")(name, async () => {
      const { status, stderr } = capped(["test", "input"], await make());
      expect([status, stderr]).toEqual([
        1,
        expect.stringMatching(new RegExp(`over the limit of .*\n.*--max-${name} `)),
      ]);
    });
  }

  testWith("sh", "xz")("a dictionary counts as it fills, not as it is declared", async () => {
    // An xz block that declares 4 GiB.
    const block = join("\x02\x00\x21\x01\x28\0\0\0");
    const declaring = (content) => {
      const xz = attempt("xz", ["-0", "-T1"], { input: content }).stdout;
      return join(xz.subarray(0, 12), block, little(crc32(block)), xz.subarray(24));
    };
    const flags = ["test", "input", "--max-decoder-memory", "8M"];
    expect(capped(flags, declaring("small")).status).toBe(0);
    expect(capped(flags, declaring(new Uint8Array(9_000_000)))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("--max-decoder-memory"),
    });
  });

  testWith("sh", "7z")("key rounds", () => {
    const cwd = scratch({ a: "secret" });
    attempt("7z", ["a", "-ppw", "a.7z", "a"], { cwd });
    const { status, stderr } = capped(["test", `${cwd}/a.7z`, "--password", "pw", "--max-key-rounds", "1000"], "");
    expect([status, stderr]).toEqual([1, expect.stringContaining("limit of 1000 key derivation rounds")]);
  });

  testWith("sh")("entries", () => {
    // Ten million take some seconds to pass, so only LARGE uses the default.
    const [count, flags] = process.env.LARGE ? [10_000_001, []] : [200_001, ["--max-entries", "200000"]];
    const { status, stderr } = capped(
      ["test", "input", ...flags],
      zlib.gzipSync(`RAFT/1\n\n${"a\n0\n".repeat(count)}`),
    );
    expect([status, stderr]).toEqual([1, expect.stringContaining(`over the limit of ${count - 1} entries`)]);
  });

  testWith("sh", "tar")("holes count only when they are written out", () => {
    const cwd = scratch();
    const input = attempt("sh", ["-c", "truncate -s 100G holes && tar -cS holes"], { cwd }).stdout;
    expect(capped(["extract", "input"], input)).toMatchObject({ status: 0 });
    expect(capped(["convert", "input", "out.pax"], input)).toMatchObject({ status: 0 });
    expect(capped(["convert", "input", "out.raft"], input)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("--max-expansion"),
    });
  });

  testWith("sh")("a flag lowers or lifts a limit", async () => {
    const input = await pack([{ path: "n".repeat(70_000) }], { format: "raft", limits: { nameLength: Infinity } });
    expect(
      ["64K", "1M", "none"].map((value) => capped(["list", "input", "--max-name-length", value], input).status),
    ).toEqual([1, 0, 0]);
  });
});
